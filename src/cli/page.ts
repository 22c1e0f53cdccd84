/** What the commands that serve a page share. */
import { SetupError } from "../../driver/internal.ts";
import { openBrowser } from "../ui/open-browser.ts";

export const PAGE_OPTIONS = { port: { type: "string" }, "no-open": { type: "boolean" } } as const;

export function portOf(text = "0"): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new SetupError(`--port is a number up to 65535, not "${text}".`);
}

export async function offer(what: string, url: string, open: boolean): Promise<void> {
  console.log(`${what} is at ${url}`);
  const { port } = new URL(url);
  if (!open || !(await openBrowser(url))) {
    console.log(`From another machine, forward the port first: ssh -L ${port}:127.0.0.1:${port} HOST`);
  }
  console.log("Close its tab or press Ctrl-C to stop.");
}
