/** What only the server half of a page can do: hold an input back, and ask a page something without ever stalling. */
import type { Page } from "playwright-core";
import type { Point, Rect } from "../protocol/shapes.ts";
import { core, serverSide } from "./contract.ts";

interface Progress {
  timeout: number;
  metadata: { method: string; internal?: boolean; params?: { force?: boolean } };
  log(message: string): void;
  race<T>(work: Promise<T>): Promise<T>;
}

interface Target {
  attribution: { page?: object };
  boundingBox?(progress: Progress): Promise<Rect | null>;
}

interface ServerPage {
  instrumentation: { addListener(listener: object, context: null): void };
  mainFrame(): { nonStallingRawEvaluateInExistingMainContext(expression: string): Promise<unknown> };
}

/** A click, a key or another input that Playwright is about to give. */
export interface Input {
  /** Playwright's name for the call, such as "click" or "keyboardPress". */
  method: string;
  forced: boolean;
  /** Where the pointer is, in the page's coordinates. */
  point?: Point;
  /** For an input to an element. */
  box?(): Promise<Rect | null>;
  /** Whether Playwright gives the call up by itself, as it does any wait for an element. */
  bounded: boolean;
  /** Adds a line to the call's log, which its error shows. */
  log(message: string): void;
  /** Waits for `work`, or until Playwright gives the call up. */
  race<T>(work: Promise<T>): Promise<T>;
}

type Gate = (input: Input) => Promise<void> | undefined;

const gates = new WeakMap<object, Gate>();

const listener = {
  onBeforeInputAction(progress: Progress, target: Target, point?: Point) {
    const { method, internal, params } = progress.metadata;
    const gate = gates.get(target.attribution.page ?? target);
    if (!gate || internal) return;
    return gate({
      method,
      point,
      forced: params?.force === true,
      box: target.boundingBox?.bind(target, progress),
      bounded: progress.timeout > 0 || target.boundingBox !== undefined,
      log: (message) => progress.log(`  ${message}`),
      race: (work) => progress.race(work),
    });
  },
};

/** Has each input to `page` wait for `gate`. */
export function gateInput(page: Page, gate: Gate): void {
  if (!core.holds("reach")) return;
  const server = serverSide<ServerPage>(page);
  // There is one for all pages, and it keeps each listener once.
  server.instrumentation.addListener(listener, null);
  gates.set(server, gate);
}

/** Returns a function that resolves once the page has run a script, or at once while it navigates or shows a dialog. */
export function pingerOf(page: Page): () => Promise<void> {
  if (!core.holds("pulse")) return async () => {};
  const server = serverSide<ServerPage>(page);
  const done = () => {};
  return () => server.mainFrame().nonStallingRawEvaluateInExistingMainContext("0").then(done, done);
}
