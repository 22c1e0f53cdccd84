/** How long the app takes to show something, and how much memory it holds. */
import type { Page } from "playwright-core";
import type { Context } from "../core/context.ts";
import { notYet, type WaitOptions } from "../core/life.ts";
import { memoryOf } from "../host/memory.ts";
import { quietly } from "../playwright/quietly.ts";
import type { Lifecycle } from "./lifecycle.ts";

/** What `app.metrics()` measures. */
export interface Metrics {
  /**
   * From the start of the app's process to the first text or image that its first window painted. It includes any
   * `beforeStart`, but not building, installing, or the start of the browser of `headless`. It needs the page's real clock.
   */
  firstPaintMs: number;
  /**
   * What the app's process, and those that it has started, hold now. Linux counts shared memory once, and other systems
   * count it in each process. WKWebView's processes, and the pages of `headless`, are left out.
   */
  memoryBytes: number;
}

/** Runs in the page. Playwright's clock replaces `performance`, and the time of a paint is then unknown. */
const FIRST_PAINT = `performance instanceof Performance ? new Promise((resolve) => {
  const { timeOrigin } = performance;
  new PerformanceObserver((list) => {
    for (const { startTime } of list.getEntriesByName("first-contentful-paint")) resolve(timeOrigin + startTime);
  }).observe({ type: "paint", buffered: true });
}) : null`;

/** A page may go through this many documents before one paints. */
const DOCUMENTS = 5;

async function firstPaintOf(page: Page): Promise<number | string> {
  for (let left = DOCUMENTS; left > 0 && !page.isClosed(); left--) {
    const time = await quietly(page, () => page.evaluate<number | null>(FIRST_PAINT)).catch(() => undefined);
    if (time !== undefined) return time ?? "its clock was replaced first. Measure in a test with no page clock";
  }
  return "it closed, or kept navigating, before it painted";
}

export class Meter {
  /** Of the app's current process. It is read as the window appears, because the next document has a paint of its own. */
  #paint: { since: number; at?: number | string } | undefined;

  constructor(
    private readonly context: Context,
    private readonly lifecycle: Lifecycle,
  ) {
    const { scene, life } = context;
    scene.onShown.push((webview) => {
      const since = lifecycle.startedAt;
      const [first] = [...scene.windows.values()].filter(({ mainId, visible }) => mainId !== undefined && visible);
      if (!since || this.#paint?.since === since || webview.id !== (first?.mainId ?? webview.id)) return;
      const paint: { since: number; at?: number | string } = { since };
      this.#paint = paint;
      void firstPaintOf(webview.shown.page).then((at) => {
        paint.at = at;
        life.changed();
      });
    });
  }

  read(options: WaitOptions): Promise<Metrics> {
    const { context, lifecycle } = this;
    return context.step("Measure the app", async () => {
      const { pid } = lifecycle.process();
      const painted = () =>
        (this.#paint?.since === lifecycle.startedAt && this.#paint?.at) ||
        notYet("The app's first window has painted no text or image.");
      const at = await context.life.until(painted, options);
      if (typeof at === "string") throw new Error(`The first window's first paint is unknown: ${at}.`);
      if (context.life.ended) throw new Error(`The app's memory cannot be measured. ${context.life.endReason}`);
      if (context.info.runtime === "headless")
        context.journal.notes.add(
          "On headless, metrics() leaves out the pages' memory, and may leave out the start of Bun and of the browser.",
        );
      else if (lifecycle.startedAhead)
        context.journal.notes.add(
          "This app's process started ahead of its test, so firstPaintMs leaves out the start of Bun and of the library. Launch a built app to measure that too.",
        );
      return { firstPaintMs: Math.round(at - lifecycle.startedAt), memoryBytes: await memoryOf(pid as number) };
    });
  }
}
