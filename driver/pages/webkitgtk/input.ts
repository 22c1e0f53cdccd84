/** One view's mouse and keyboard, as events that GTK's thread gives to WebKit. */
import type { Channel } from "../../core/channel.ts";
import type { Context } from "../../core/context.ts";
import { notYet } from "../../core/life.ts";
import { x11CodeOf } from "../../host/keys.ts";
import type { Button, Devices, Key } from "../../playwright/raw-input.ts";
import type { GtkInput } from "../../protocol/gtk.ts";
import type { Point } from "../../protocol/shapes.ts";
import type { Target } from "./target.ts";
import { expectWheel } from "./wheel.ts";

const BUTTONS = { left: 1, middle: 2, right: 3 };
const SHIFT = 1;
const MODIFIERS: Record<string, number> = { Shift: SHIFT, Control: 1 << 2, Alt: 1 << 3, Meta: 1 << 28 };
const maskOf = (button: Button) => 1 << (7 + BUTTONS[button]);
/** WebKit takes one move to read a drag's data, one for a target's `dragenter`, and one for its `dragover`. */
const DRAG_MOVES = 3;
/** GTK announces nothing of a drag to the driver. */
const POLL_MS = 10;
const EMPTY_DRAG =
  "A drag had no data, and on WebKitGTK such a drag drops nothing, also for a person. Call dataTransfer.setData in dragstart.";

/** Runs in the page. An observer is told after a frame, also where the page's clock is paused. */
const nextFrame = () =>
  document.hidden ||
  new Promise((resolve) => {
    new IntersectionObserver((_, observer) => resolve(observer.disconnect())).observe(document.documentElement);
  });

type Unstated<T> = T extends unknown ? Omit<T, "state"> : never;

export class ViewInput implements Devices {
  #at: Point = { x: 0, y: 0 };
  #buttons = 0;
  #modifiers = 0;
  #clickCount = 0;
  #dragging = false;
  #last: GtkInput["type"] | undefined;

  /** `view` is its number on `channel`. */
  constructor(
    private readonly context: Context,
    private readonly channel: Channel,
    private readonly view: number,
    private readonly target: Target,
  ) {}

  async move(at: Point): Promise<void> {
    this.#at = at;
    await this.#send({ type: "move", at });
    const before = await this.#drag();
    this.#dragging = before !== undefined;
    if (before === "empty") this.context.journal.notes.add(EMPTY_DRAG);
    if (typeof before !== "number") return;
    // GTK drops a move that comes while the target has yet to answer the last one.
    const moveOn = async () => {
      await this.#send({ type: "move", at });
      const moves = await this.#drag();
      if (typeof moves === "number" && moves < before + DRAG_MOVES)
        notYet(`Nothing can be dragged to ${at.x}, ${at.y}: the window is hidden, off the screen or covered there.`);
    };
    await this.context.life.until(moveOn, { poll: POLL_MS });
    await this.target.settled();
    await this.#drag();
  }

  async down(at: Point, button: Button, clickCount: number): Promise<void> {
    if (clickCount > 1 && clickCount !== this.#clickCount + 1)
      this.context.journal.notes.add(
        `WebKitGTK counts clicks itself, so a press with clickCount ${clickCount} needs those before it. Use click().`,
      );
    if (at.x !== this.#at.x || at.y !== this.#at.y) await this.move(at);
    this.#clickCount = clickCount;
    const sent = this.#send({ type: "down", at, button: BUTTONS[button], clickCount });
    this.#buttons |= maskOf(button);
    await sent;
  }

  async up(button: Button): Promise<void> {
    const sent = this.#send({ type: "up", at: this.#at, button: BUTTONS[button], clickCount: 0 });
    this.#buttons &= ~maskOf(button);
    await sent;
    await this.#dragEnded();
  }

  async click(at: Point, button: Button, count: number): Promise<void> {
    await this.move(at);
    for (let clickCount = 1; clickCount <= count; clickCount++) {
      await this.down(at, button, clickCount);
      await this.up(button);
    }
  }

  async wheel(at: Point, { x, y }: Point): Promise<void> {
    await this.target.run(expectWheel);
    // With Shift, WebKit swaps the two directions, and a script has named them already.
    const isSwapped = (this.#modifiers & SHIFT) !== 0;
    await this.#send({ type: "wheel", at, by: isSwapped ? { x: y, y: x } : { x, y } });
  }

  async key({ key, code }: Key, down: boolean, modifiers: ReadonlySet<string>): Promise<void> {
    this.#modifiers = [...modifiers].reduce((mask, name) => mask | (MODIFIERS[name] ?? 0), 0);
    await this.#send({ type: down ? "keydown" : "keyup", key, code, keycode: x11CodeOf({ key, code }) });
    if (key === "Escape") await this.#dragEnded();
  }

  async insertText(text: string): Promise<void> {
    this.#refuseIfCrashed();
    if (text.includes("\0"))
      this.context.journal.notes.add(
        "WebKitGTK takes no NUL character as input, so text was inserted up to the first.",
      );
    await this.target.whileThere(this.channel.request("insertInGtkView", this.view, text));
    await this.target.settled();
  }

  async #send(input: Unstated<GtkInput>): Promise<void> {
    this.#refuseIfCrashed();
    // WebKit merges the moves that come within one frame.
    if (input.type === "move" && this.#last === "move" && !this.#dragging) await this.target.run(nextFrame);
    this.#last = input.type;
    const state = this.#buttons | this.#modifiers;
    await this.target.whileThere(this.channel.request("sendToGtkView", this.view, { ...input, state } as GtkInput));
    // A drag's events wait in GTK's queue.
    if (this.#dragging) await this.#drag();
    await this.target.settled();
  }

  #refuseIfCrashed(): void {
    if (this.target.crashed) throw new Error("The page has crashed.");
  }

  #drag() {
    return this.target.whileThere(this.channel.request("movesOfGtkDrag"));
  }

  async #dragEnded(): Promise<void> {
    if (!this.#dragging) return;
    this.#dragging = false;
    const ended = async () => (await this.#drag()) === undefined || notYet("The drag and drop did not end.");
    await this.context.life.until(ended, { poll: POLL_MS });
    await this.target.settled();
  }
}
