import { spawn } from "node:child_process";

function opener(): string[] | undefined {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (BROWSER) return BROWSER === "none" ? undefined : [BROWSER];
  if (process.platform === "darwin") return ["open"];
  if (process.platform === "win32") return ["rundll32", "url.dll,FileProtocolHandler"];
  return DISPLAY || WAYLAND_DISPLAY ? ["xdg-open"] : undefined;
}

/** Says whether there was a browser to ask. It is the user's, and outlives the command. */
export async function openBrowser(url: string): Promise<boolean> {
  const [program, ...args] = opener() ?? [];
  if (!program) return false;
  const child = spawn(program, [...args, url], { detached: true, stdio: "ignore" });
  child.unref();
  return new Promise((resolve) => child.once("spawn", () => resolve(true)).once("error", () => resolve(false)));
}
