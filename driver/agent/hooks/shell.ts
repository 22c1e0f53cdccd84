import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve, sep } from "node:path";
import type { ShellKind } from "../../protocol/shapes.ts";
import type { Agent } from "../core/agent.ts";
import type { Handler } from "../core/seam.ts";

/** Moves a file into the trash of the app's private home. */
function trash(path: string): boolean {
  if (!existsSync(path)) return false;
  const bin = join(homedir(), ".Trash");
  mkdirSync(bin, { recursive: true });
  cpSync(path, join(mkdtempSync(join(bin, "item-")), basename(path)), { recursive: true });
  rmSync(path, { recursive: true });
  return true;
}

function isInHome(path: string): boolean {
  return existsSync(path) && (realpathSync(dirname(resolve(path))) + sep).startsWith(realpathSync(homedir()) + sep);
}

export function serveShell({ seam, channel, settings }: Agent): void {
  let dockIconVisible = true;
  const record =
    (kind: ShellKind, wouldSucceed: (target: string) => boolean): Handler =>
    (real, target: string) => {
      channel.report("shell", { kind, target });
      if (kind === "moveToTrash" && settings.perform.includes("moveToTrashInHome") && isInHome(target))
        return trash(target);
      if (!settings.perform.includes(kind)) return wouldSucceed(target);
      if (kind === "moveToTrash") return trash(target);
      if (!real) throw new Error(`The headless runtime cannot carry out ${kind}. Run this app with runtime: "native".`);
      return real();
    };
  seam.serve({
    openExternal: record("openExternal", (url) => URL.canParse(url)),
    openPath: record("openPath", existsSync),
    showItemInFolder: record("showItemInFolder", existsSync),
    moveToTrash: record("moveToTrash", existsSync),
    showNotification: (real, title: string, body: string, subtitle: string, silent: boolean) => {
      const notification = { title, body, subtitle, silent };
      if (!settings.realDesktop) return channel.report("notification", notification);
      channel.ask("libraryNotification", notification);
      real?.();
    },
    setDockIconVisible: (real, visible: boolean) => {
      real?.();
      // Only macOS has a dock. Elsewhere the library always says that the icon shows.
      if (process.platform === "darwin") dockIconVisible = visible;
      channel.report("dockIcon", visible);
    },
    isDockIconVisible: (real) => (real ? real() : dockIconVisible),
  });
}
