/** Holds the pages that a renderer has found until each is matched to its webview. */
import type { Page } from "playwright-core";
import type { Context } from "../core/context.ts";
import type { Renderer } from "../core/scene.ts";
import { type Identity, identify } from "./identity.ts";

const FIRST_PAUSE_MS = 20;
const LAST_PAUSE_MS = 1000;

export interface Candidate {
  page: Page;
  renderer: Renderer;
  /** When it was found. */
  since: number;
  /** When it was last asked, and what it said. */
  askedAt: number;
  identity?: Identity;
}

/** Shows the page and returns true, or returns false to be asked again. `waiting` has the others. */
export type Match = (candidate: Candidate, identity: Identity, waiting: ReadonlySet<Candidate>) => boolean;

export class Pages {
  readonly waiting = new Set<Candidate>();
  readonly #lookers = new Set<() => void>();

  constructor(
    private readonly context: Pick<Context, "life">,
    private readonly match: Match,
  ) {}

  /** Has each waiting page asked again, now. */
  lookAgain(): void {
    for (const look of this.#lookers) look();
  }

  /** With `id` the page's own word on its webview does not count. */
  async offer(page: Page, renderer: Renderer, id?: number): Promise<void> {
    const candidate: Candidate = { page, renderer, since: Date.now(), askedAt: 0 };
    let stale = false;
    let wake = () => {};
    const look = () => {
      stale = true;
      wake();
    };
    this.waiting.add(candidate);
    this.#lookers.add(look);
    page.on("framenavigated", look).on("domcontentloaded", look).on("close", look);
    // No event tells that the preload has run, so a page is also asked after pauses that grow.
    for (let pause = FIRST_PAUSE_MS; !page.isClosed(); pause = Math.min(pause * 1.5, LAST_PAUSE_MS)) {
      stale = false;
      candidate.askedAt = Date.now();
      candidate.identity = await identify(page);
      if (candidate.identity && id !== undefined) candidate.identity.id = id;
      if (this.context.life.ended || page.isClosed()) break;
      if (candidate.identity && this.match(candidate, candidate.identity, this.waiting)) break;
      if (stale) continue;
      await new Promise<void>((resolve) => {
        wake = resolve;
        setTimeout(resolve, pause).unref();
      });
    }
    page.off("framenavigated", look).off("domcontentloaded", look).off("close", look);
    this.#lookers.delete(look);
    this.waiting.delete(candidate);
    this.lookAgain();
  }
}
