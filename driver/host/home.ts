import { existsSync, mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** The environment that sends everything an app stores to `home`, and its temporary files to `temp`. */
export function privateHome(home: string, temp: string, platform = process.platform): Record<string, string> {
  const byPlatform: Record<string, Record<string, string>> = {
    win32: {
      USERPROFILE: home,
      APPDATA: join(home, "AppData", "Roaming"),
      LOCALAPPDATA: join(home, "AppData", "Local"),
      TEMP: temp,
      TMP: temp,
    },
    // Foundation ignores HOME.
    darwin: { CFFIXED_USER_HOME: home },
  };
  const folders = {
    HOME: home,
    TMPDIR: temp,
    ...(byPlatform[platform] ?? {
      XDG_CONFIG_HOME: join(home, ".config"),
      XDG_DATA_HOME: join(home, ".local", "share"),
      XDG_STATE_HOME: join(home, ".local", "state"),
      XDG_CACHE_HOME: join(home, ".cache"),
    }),
  };
  for (const folder of Object.values(folders)) mkdirSync(folder, { recursive: true });
  for (const name of ["Desktop", "Documents", "Downloads"]) mkdirSync(join(home, name), { recursive: true });
  // X looks for its key in the home folder.
  const authority = process.env.XAUTHORITY ?? join(homedir(), ".Xauthority");
  return existsSync(authority) ? { ...folders, XAUTHORITY: authority } : folders;
}
