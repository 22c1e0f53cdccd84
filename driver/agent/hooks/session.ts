import type { Agent } from "../core/agent.ts";
import { textResult } from "../core/memory.ts";

export function serveSession({ seam, channel }: Agent): void {
  if (seam.native) return;
  seam.serve({
    sessionGetCookies: (_real, partition: string, filter: string) =>
      textResult(channel.ask("getCookies", partition, filter)),
    sessionSetCookie: (_real, partition: string, cookie: string) => channel.ask("setCookie", partition, cookie),
    sessionRemoveCookie: (_real, partition: string, url: string, name: string) =>
      channel.ask("removeCookie", partition, url, name),
    sessionClearCookies: (_real, partition: string) => channel.ask("clearStorage", partition, ["cookies"]),
    sessionClearStorageData: (_real, partition: string, types: string) =>
      channel.ask("clearStorage", partition, JSON.parse(types)),
  });
}
