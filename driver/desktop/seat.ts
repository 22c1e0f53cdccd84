/** What every part of the real desktop works with. */
import type { Context } from "../core/context.ts";
import { NotYet, notYet } from "../core/life.ts";
import type { SceneWindow } from "../core/scene.ts";
import { XError } from "../host/x11.ts";
import { TimeoutError } from "../utils/errors.ts";
import { type Bus, BusError } from "./bus.ts";
import type { TopWindow, XServer } from "./x-server.ts";

/** Neither GTK nor the X server announces all that is waited for. */
const POLL_MS = 20;

export class Seat {
  readonly #known = new WeakMap<SceneWindow, number>();

  constructor(
    readonly context: Context,
    readonly x: XServer,
    readonly bus: Bus,
  ) {}

  /** As `Life.until`. A window or a control that goes away under the probe is a reason to look again. */
  until<T>(probe: () => T | Promise<T>, timeout?: number): Promise<T> {
    const look = async () => {
      try {
        return await probe();
      } catch (error) {
        throw error instanceof XError || error instanceof BusError ? new NotYet(`${error.message}.`) : error;
      }
    };
    return this.context.life.until(look, { timeout, poll: POLL_MS });
  }

  /** Whether `holds` comes true within this time. */
  soon(timeout: number, holds: () => unknown): Promise<boolean> {
    return this.until(async () => Boolean(await holds()) || notYet(""), timeout).catch((error) =>
      error instanceof TimeoutError || this.context.life.ended ? false : Promise.reject(error),
    );
  }

  /** The X window of one of the app's. The library does not tell its id, so it is found once by title and place. */
  windowOf(window: SceneWindow): Promise<TopWindow> {
    const { scene } = this.context;
    return this.until(async () => {
      const all = await this.x.windows();
      const others = [...scene.windows.values()].filter((other) => other !== window);
      const taken = others.map((other) => this.#known.get(other));
      const distance = ({ title, frame }: TopWindow) =>
        (title === window.title ? 0 : 1e6) + Math.hypot(frame.x - window.frame.x, frame.y - window.frame.y);
      const free = all
        .filter(({ id, isDialog }) => !isDialog && !taken.includes(id))
        .sort((a, b) => distance(a) - distance(b));
      // Windows that are alike in both are on the screen in the order in which the app made them.
      const olderTwins = others.filter(
        (other) =>
          other.id < window.id &&
          other.visible &&
          !this.#known.has(other) &&
          other.title === window.title &&
          other.frame.x === window.frame.x &&
          other.frame.y === window.frame.y,
      );
      const found = all.find(({ id }) => id === this.#known.get(window)) ?? free[olderTwins.length];
      if (!window.visible || !found || !(await this.x.isShowing(found.id)))
        return notYet(`The window "${window.title}" is not on the screen: it is hidden or minimized.`);
      if (found.title === window.title) this.#known.set(window, found.id);
      return found;
    });
  }

  /** Brings a window to the front, with the keyboard, as a person does before using it. */
  async activate({ id, title }: TopWindow): Promise<void> {
    if ((await this.x.activeWindow()) === id) return;
    await this.x.activate(id);
    await this.until(
      async () => (await this.x.activeWindow()) === id || notYet(`The window "${title}" does not take the focus.`),
    );
  }
}
