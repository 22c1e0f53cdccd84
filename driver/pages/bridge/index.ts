/** Reaches webviews that have no debugging endpoint: through a script in each, and the agent. */
import { randomBytes } from "node:crypto";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { Channel } from "../../core/channel.ts";
import type { Launch } from "../../core/runtime.ts";
import type { Renderer } from "../../core/scene.ts";
import { WEBVIEW_ID } from "../../protocol/bridge.ts";
import type { WebviewSpec } from "../../protocol/shapes.ts";
import { messageOf } from "../../utils/errors.ts";
import { DIALOG_FILE } from "./dialogs.ts";
import { firstScript } from "./script.ts";
import { BridgedView, type Line } from "./view.ts";

/** The webviews that are on the bridge, by the renderer that they ask for, with what draws them. */
export type Bridged = Partial<Record<WebviewSpec["renderer"], Renderer>>;

/** A page hears of no failure in what its styles and modules load, but the library prints each file that it misses. */
function missingFileIn(line: string): string | undefined {
  const path = /(?:empty response for URL: views:\/\/|[Ff]ile not found: .*\/app\/views\/)(.+)/.exec(line)?.[1];
  return path && !path.includes(DIALOG_FILE) ? `views://${path}` : undefined;
}

/** Call it before the agent is staged. `connect` is to make the page of each new webview. */
export async function openBridge(
  { context, folder, cleanup }: Launch,
  bridged: Bridged,
  connect: (view: BridgedView, renderer: Renderer, id: number) => void,
): Promise<void> {
  const channel = new Channel((error) => context.journal.fault(`The bridge to the app broke: ${messageOf(error)}`));
  const key = randomBytes(16).toString("hex");
  const cef = bridged.cef === "cef";
  const script = firstScript(key, !cef);
  const socket = await channel.listen(mkdtempSync(join(folder, "b")), cleanup);
  context.forAgent.bridge = { socket, token: channel.token, key, script, cef };

  // A webview's first words may overtake the report that it exists, and its last ones the report that it is gone.
  const views = new Map<number, BridgedView | undefined>();
  const lineTo = (id: number): Line => ({
    run: (script) => channel.send("runInView", id, script),
    preload: (script) => channel.request("preloadInView", id, script),
    shoot: () => channel.request("pictureOfView", id),
  });
  const viewOf = (id: number) => {
    if (!views.has(id)) views.set(id, new BridgedView(context, id, key, lineTo(id)));
    return views.get(id);
  };
  channel.on({
    fromView: (id, text) => viewOf(id)?.hear(text),
    viewCrashed: (id) => views.get(id)?.crashed(),
  });
  context.channel.on({
    webviewCreated({ id, renderer: asked }) {
      const renderer = bridged[asked];
      if (renderer) connect(viewOf(id) as BridgedView, renderer, id);
      else views.set(id, undefined);
    },
    webviewEvent(id, event, detail) {
      views.get(id)?.hearLibrary(event, detail);
      // For a document in which the preload did not run. With CEF it is an inline script, which a policy may forbid.
      if (views.get(id) && (event === "did-navigate" || event === "load-finished"))
        channel.send("runInView", id, script.replace(WEBVIEW_ID, String(id)));
    },
  });
  context.events.on(
    "console",
    async (line) => {
      const url = missingFileIn(line.text());
      if (!url) return;
      // The app's output can overtake its events.
      await context.catchUp().catch(() => {});
      const open = [...views.values()].filter((view) => view !== undefined);
      if (open.some((view) => view.loads(url))) return;
      (open.find((view) => view.showsHostOf(url)) ?? open[0])?.failed(url, "Other");
    },
    false,
  );
  context.scene.onGone.push(({ id }) => {
    views.get(id)?.close();
    views.set(id, undefined);
  });
}
