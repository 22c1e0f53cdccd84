/** A page's `alert`, `confirm` or `prompt` that nothing listens for. Playwright would dismiss it without a word. */
import type { EventEmitter } from "node:events";
import type { BrowserContext, Dialog } from "playwright-core";
import type { Context } from "../core/context.ts";
import { contextsOf } from "../pages/context/index.ts";
import { quietly } from "../playwright/quietly.ts";

const listenersOf = (owner: object | null) => (owner as EventEmitter | null)?.listenerCount("dialog") ?? 0;

export function watchPageDialogs(app: Context): void {
  const watched = new WeakSet<BrowserContext>();
  const watch = (context: BrowserContext) => {
    if (watched.has(context)) return;
    watched.add(context);
    // It comes first, while a listener that is there for one dialog is still counted.
    context.prependListener("dialog", (dialog: Dialog) => {
      if (listenersOf(context) + listenersOf(dialog.page()) > 1) return;
      const leaves = dialog.type() === "beforeunload";
      quietly(dialog, () => (leaves ? dialog.accept() : dialog.dismiss())).catch(() => {});
      if (leaves || app.life.quitting) return;
      app.journal.fault(
        `Nothing answered a page's ${dialog.type()} ${JSON.stringify(dialog.message())}, so it was dismissed. ` +
          `Listen first, with page.once("dialog", …).`,
        "unanswered-page-dialog",
      );
    });
  };
  contextsOf(app).onAdopt.push(watch);
  app.scene.onShown.push(({ shown }) => watch(shown.page.context()));
}
