/** Finds the Electrobun apps that have a DevTools port open on this machine. */
import { within } from "../../utils/clock.ts";
import { TimeoutError } from "../../utils/errors.ts";
import { devToolsPath } from "./index.ts";

/** A dev build takes the first of these that is free. */
export const DEV_PORTS = Array.from({ length: 11 }, (_, index) => 9222 + index);

const ANSWER_MS = 3000;
const IS_WEBVIEW = `typeof __electrobunWebviewId === "number"`;

export interface Endpoint {
  port: number;
  /** The pages that are webviews of Electrobun. Another browser has none. */
  webviews: { title: string; url: string }[];
}

const soon = <T>(work: Promise<T>) => within(ANSWER_MS, work, () => new TimeoutError("DevTools did not answer."));

/** Asks without Playwright, which would set up every page of what may be somebody's own browser. */
async function webviewsOn(port: number, path: string): Promise<Endpoint["webviews"]> {
  const { default: connect } = await import("chrome-remote-interface");
  const connecting = connect({ target: `ws://127.0.0.1:${port}${path}`, local: true });
  try {
    const client = await soon(connecting);
    const { targetInfos } = await soon(client.send("Target.getTargets"));
    const isWebview = async (targetId: string) => {
      const { sessionId } = await client.send("Target.attachToTarget", { targetId, flatten: true });
      return (await client.send("Runtime.evaluate", { expression: IS_WEBVIEW }, sessionId)).result.value === true;
    };
    const pages = targetInfos.filter(({ type }) => type === "page");
    const verdicts = await Promise.all(
      pages.map(({ url, targetId }) => url.startsWith("views://") || soon(isWebview(targetId)).catch(() => false)),
    );
    return pages.filter((_, index) => verdicts[index]).map(({ title, url }) => ({ title, url }));
  } finally {
    connecting.then((client) => client.close()).catch(() => {});
  }
}

/** Those of the loopback ports on which a browser answers. */
export async function findEndpoints(ports: number[]): Promise<Endpoint[]> {
  const found = await Promise.allSettled(
    ports.map(async (port) => {
      // The library's own Version() and List() throw where nothing can catch it if the answer is not JSON.
      const path = await devToolsPath(port);
      return path ? [{ port, webviews: await webviewsOn(port, path) }] : [];
    }),
  );
  return found.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
}
