import { existsSync, mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { cachePath } from "./cache.ts";

/** These lead to the person's keys, or to their session. */
const KEYS = ["GNOME_KEYRING_CONTROL", "SSH_AUTH_SOCK", "GPG_AGENT_INFO", "DBUS_STARTER_ADDRESS", "AT_SPI_BUS_ADDRESS"];

/** The environment that sends everything an app stores to `home`, and its temporary files to `temp`. */
export function privateHome(home: string, temp: string, platform = process.platform): NodeJS.ProcessEnv {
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
  const env: NodeJS.ProcessEnv = { ...folders, ...Object.fromEntries(KEYS.map((name) => [name, undefined])) };
  if (platform === "linux") {
    // The keyring's socket and the bus are in this folder. With no address at all, D-Bus would ask the display for one.
    env.XDG_RUNTIME_DIR = join(home, ".run");
    env.DBUS_SESSION_BUS_ADDRESS = "unix:path=/dev/null/no-session-bus";
    mkdirSync(env.XDG_RUNTIME_DIR, { recursive: true, mode: 0o700 });
    // In an empty home, Mesa would compile WebKitGTK's shaders for a second at every launch. It finds them by their content.
    env.MESA_SHADER_CACHE_DIR = process.env.MESA_SHADER_CACHE_DIR ?? cachePath("shaders");
  }
  // X looks for its key in the home folder.
  const authority = process.env.XAUTHORITY ?? join(homedir(), ".Xauthority");
  return existsSync(authority) ? { ...env, XAUTHORITY: authority } : env;
}
