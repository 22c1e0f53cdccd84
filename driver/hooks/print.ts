/** `window.print()`. A renderer's own dialog would wait for a person and hang the page, so the page never opens it. */
import type { BrowserContext } from "playwright-core";
import type { Context } from "../core/context.ts";
import { onConsole } from "../pages/console.ts";
import { contextsOf } from "../pages/context/index.ts";
import { quietly } from "../playwright/quietly.ts";

const MARK = "window.print() has opened a dialog:";

/** Runs in each frame. The console is the one way out of a page that every renderer has, under any policy. */
function replacePrint(mark: string): void {
  const key = Symbol.for("electrobun-driver.print");
  const tell = console.debug;
  const replaceIn = (view: Window) => {
    if (key in view) return;
    Object.defineProperty(view, key, { value: true });
    view.print = () => {
      view.dispatchEvent(new Event("beforeprint"));
      tell(mark, view.document.title || view.location.href, () => view.dispatchEvent(new Event("afterprint")));
    };
  };
  replaceIn(window);
  // On the bridge an iframe gets its own scripts too late for a page that prints it as soon as it has loaded.
  const loaded = ({ target }: Event) => {
    const view = (target as HTMLIFrameElement).contentDocument?.defaultView;
    if (view) replaceIn(view);
  };
  document.addEventListener("load", loaded, true);
}

/** `ask` shows the dialog of the document with this title, and resolves once it is answered. */
export function watchPrinting(context: Context, ask: (title: string) => Promise<unknown>): void {
  // An attached app is a person's, and so are its dialogs.
  if (!context.folder) return;
  const ignore = () => {};
  const { runtime, bridged } = context.info;
  const prepare = (pages: BrowserContext) =>
    quietly(pages, () => pages.addInitScript(replacePrint, MARK)).catch(ignore);
  // There the browser's own context is not the one whose console is heard.
  const isApart = runtime === "headless" && bridged;
  if (!isApart) contextsOf(context).onAdopt.push(prepare);
  context.scene.onShown.push(({ shown: { page } }) => {
    const replace = (frame = page.mainFrame()) =>
      void quietly(frame, () => frame.evaluate(replacePrint, MARK)).catch(ignore);
    if (isApart) void prepare(page.context());
    if (runtime === "native" || bridged) page.frames().forEach(replace);
    // The bridge to CEF refuses init scripts.
    if (bridged) page.on("framenavigated", replace);
    onConsole(page, async (message) => {
      if (!message.text().startsWith(MARK)) return;
      const [, title, done] = message.args();
      // The page may be gone by now, and a title that is text needs no answer from it.
      await ask(String(title ?? ""));
      if (done) await quietly(done, () => done.evaluate((afterPrint) => afterPrint())).catch(ignore);
    });
  });
}
