/** The X server's one keyboard, for pages and for global shortcuts. */
import type { Page } from "playwright-core";
import { notYet } from "../core/life.ts";
import { keysOf } from "../hooks/accelerator.ts";
import { keyNamed, needsShift, x11CodeOf } from "../host/keys.ts";
import type { Key } from "../playwright/raw-input.ts";
import { echoOf } from "./echo.ts";
import { untilHeard } from "./heard.ts";
import type { Mouse } from "./mouse.ts";
import type { Seat } from "./seat.ts";

/** A global shortcut takes its key, and then no page has it. */
const ECHO_MS = 2000;

export class Keyboard {
  /** The keys that are down, each with those that were pressed to get its symbol. */
  readonly #down = new Map<string, number[]>();

  constructor(
    private readonly seat: Seat,
    private readonly mouse: Mouse,
  ) {}

  async key(page: Page, { key, code }: Key, down: boolean, modifiers: ReadonlySet<string>): Promise<void> {
    const { x, context } = this.seat;
    const pages = () => context.scene.shown().map(({ shown }) => shown.page);
    const held = this.#down.get(code);
    if (!down) {
      this.#down.delete(code);
      const release = () => held?.toReversed().map((keycode) => x.key(keycode, false));
      // Its press may have closed the page or opened a dialog.
      if (held)
        await echoOf(
          pages(),
          { kind: "keyup", patience: page.isClosed() || context.scene.dialog ? 0 : ECHO_MS },
          release,
        );
      return;
    }
    const keycode = x11CodeOf({ key, code });
    const shifted = key.length === 1 && !code.startsWith("Numpad") && needsShift(key);
    // "Control+K" means the key, and "K" the capital.
    const lacksShift = shifted && !modifiers.has("Shift") && !(modifiers.size > 0 && /^[A-Z]$/.test(key));
    const codes = lacksShift ? [keyNamed("Shift").codes.linux, keycode] : [keycode];
    if (this.#down.size === 0) {
      await context.life.until(() => context.scene.dialog && notYet("The app takes no input."));
      await this.mouse.handKeyboardTo(page);
    }
    this.#down.set(code, codes);
    await echoOf(pages(), { kind: "keydown", count: codes.length, patience: ECHO_MS }, () => {
      if (held) x.key(keycode, false);
      for (const each of codes) x.key(each, true);
    });
  }

  pressShortcut(accelerator: string): Promise<void> {
    const press = () => this.seat.x.press(keysOf(accelerator));
    return untilHeard(this.seat, "shortcut", accelerator, press, `The app did not hear the keys ${accelerator}.`);
  }
}
