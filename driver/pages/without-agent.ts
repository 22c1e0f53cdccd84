/** Fills the scene from what the pages say, for an app that has no agent to report its windows. */
import type { Context } from "../core/context.ts";
import { type Candidate, Pages } from "./pages.ts";

/** How long a page that has not said who it is may still turn out to be a new window's own webview. */
const PATIENCE_MS = 3000;

export function pagesWithoutAgent(context: Context): Pages {
  const { scene, life } = context;
  const pages = new Pages(context, (candidate, { id, windowId, url, title, sandbox, frame }, waiting) => {
    if (typeof id !== "number" || typeof windowId !== "number") return false;
    if (scene.webviews.has(id)) return true;
    const { page, renderer } = candidate;
    // A window's own webview is made with it, so it has the lowest id in the window.
    const main = !scene.windows.has(windowId);
    const mayBeOlder = ({ identity, since }: Candidate) =>
      identity?.id === undefined
        ? Date.now() - since < PATIENCE_MS
        : identity.windowId === windowId && identity.id < id;
    if (main && [...waiting].some(mayBeOlder)) return false;
    if (main) {
      scene.addWindow({ id: windowId, frame, transparent: false, styleMask: [] });
      Object.assign(scene.windows.get(windowId) ?? {}, { title, visible: true });
    }
    scene.addWebview({
      ...{ id, windowId, url, sandbox, autoResize: main, partition: "", transparent: false, passthrough: false },
      renderer: renderer === "cef" ? "cef" : "native",
      frame: { ...frame, x: 0, y: 0 },
    });
    page.once("close", () => (main ? scene.removeWindow(windowId) : scene.removeWebview(id)));
    scene.show(id, page, renderer);
    return true;
  });
  life.obstacles.push(() => {
    const urls = [...pages.waiting].map(({ page }) => page.url());
    if (urls.length > 0) return `Electrobun's preload has not run in ${urls.join(", ")}, so it has no webview id.`;
  });
  return pages;
}
