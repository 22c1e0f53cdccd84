/** An app that never shows a window. Its page is there all the same, and every assertion on that passes. */
import type { Context } from "../core/context.ts";
import { notYet } from "../core/life.ts";

/** Many apps show their window once its page is ready, and a short test may be over by then. */
const GRACE_MS = 2000;

export function watchHiddenWindows({ channel, events, journal, life, scene }: Context): void {
  /** Whether a person has had a way to the app: a window, or a tray or a shortcut that may show one. */
  let reachable = false;
  channel.on({
    windowCommand(_id, [command]) {
      reachable ||= command === "showWindow" || command === "activateWindow";
    },
    tray() {
      reachable = true;
    },
  });
  events.on("timeline", ({ kind }) => {
    reachable ||= kind === "shortcut";
  });
  const hidden = () => (reachable ? undefined : [...scene.windows.values()][0]);
  journal.pending.add(async () => {
    if (!hidden()) return;
    await life.until(() => hidden() && notYet(""), { timeout: GRACE_MS }).catch(() => {});
    const window = hidden();
    if (!window) return;
    reachable = true;
    journal.fault(
      `The window "${window.title}" is hidden, and the app has never shown one. It has no tray or shortcut either, so a person sees nothing of it.`,
      "hidden-window",
    );
  });
}
