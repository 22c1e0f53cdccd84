/** The X server does not say when input has arrived, so the pages are asked. */
import type { Page } from "playwright-core";
import { inEachFrame } from "../playwright/raw-input.ts";
import type { Point } from "../protocol/shapes.ts";

const EVENTS = {
  move: ["pointermove", "mousemove", "dragover"],
  down: ["pointerdown", "mousedown"],
  up: ["pointerup", "mouseup", "contextmenu", "dragend"],
  wheel: ["wheel"],
  keydown: ["keydown"],
  keyup: ["keyup"],
};

const SLOT = `globalThis[Symbol.for("electrobun-driver.echo")]`;

interface Wait {
  kind: keyof typeof EVENTS;
  count?: number;
  patience: number;
  unseen?: boolean;
}

/** Where input arrived. `at` is known in a main frame. */
export interface Echo {
  page: Page;
  at?: Point;
}

/**
 * Runs in a frame. Waits for `count` trusted events of one of these types, and ends the wait before it. With `unseen`,
 * the mouse's events are kept from the page until then.
 */
function listen(types: string[], count: number, unseen: boolean): void {
  const frame = globalThis as unknown as Record<symbol, { stop(): void; heard: Promise<unknown> }>;
  const slot = Symbol.for("electrobun-driver.echo");
  frame[slot]?.stop();
  const over = new AbortController();
  const counts: Record<string, number> = {};
  const heard = new Promise((resolve) => {
    const listener = (event: Event) => {
      counts[event.type] = (counts[event.type] ?? 0) + Number(event.isTrusted);
      if (counts[event.type] !== count) return;
      resolve({ x: (event as MouseEvent).clientX, y: (event as MouseEvent).clientY });
      // The events that follow from the same input come in this task.
      setTimeout(() => over.abort());
    };
    for (const type of types) addEventListener(type, listener, { capture: true, passive: true, signal: over.signal });
    over.signal.onabort = () => resolve(null);
    const swallow = (event: Event) => {
      event.stopImmediatePropagation();
      if (event.type === "mousedown") event.preventDefault();
    };
    for (const type of unseen ? "pointerdown mousedown pointerup mouseup click auxclick".split(" ") : [])
      addEventListener(type, swallow, { capture: true, signal: over.signal });
  });
  frame[slot] = { heard, stop: () => over.abort() };
}

/** Sends input, and resolves when one of `pages` has had it, or with nothing when `patience` milliseconds are over. */
export async function echoOf(
  pages: Page[],
  { kind, count = 1, patience, unseen = false }: Wait,
  send: () => void,
): Promise<Echo | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = () => {
    clearTimeout(timer);
    return new Promise<undefined>((resolve) => {
      timer = setTimeout(() => resolve(undefined), patience);
    });
  };
  const script = `(${listen})(${JSON.stringify(EVENTS[kind])}, ${count}, ${unseen})`;
  const armed = pages.map((page) => Promise.allSettled(inEachFrame(page, script)));
  const listening = await Promise.race([Promise.all(armed), late()]);
  send();
  const heard = new Promise<Echo>((resolve) => {
    for (const [index, page] of pages.entries()) {
      const answers = inEachFrame(page, `${SLOT}?.heard`);
      // A page that has closed, has gone on to another document or shows a dialog has had the input, and cannot say so.
      const gone = () => listening?.[index]?.[0]?.status === "fulfilled" && resolve({ page });
      if (answers.length === 0) gone();
      for (const [depth, answer] of answers.entries()) {
        answer.then(
          (at) => at && resolve({ page, at: depth === 0 ? (at as Point) : undefined }),
          () => depth === 0 && gone(),
        );
      }
    }
  });
  const echo = await Promise.race([heard, late()]).finally(() => clearTimeout(timer));
  if (unseen) await Promise.allSettled(pages.flatMap((page) => inEachFrame(page, `${SLOT}?.stop()`)));
  return echo;
}
