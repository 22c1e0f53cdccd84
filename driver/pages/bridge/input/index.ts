/** One webview's mouse and keyboard. It keeps what is held down, and leads each input to its frame. */
import { once } from "node:events";
import type { Button, Devices, Key } from "../../../playwright/raw-input.ts";
import type { Matrix } from "../../../playwright/webkit-boxes.ts";
import type { Point } from "../../../protocol/shapes.ts";
import { type Document, type Documents, MAIN_FRAME, Thrown } from "../documents.ts";
import { LIMIT } from "../limits.ts";
import { commandOf } from "./commands.ts";
import type { Inputs, Modifiers, Outcome, Stroke } from "./page/types.ts";

const BUTTONS = { left: 0, middle: 1, right: 2 };
const MASKS = { left: 1, right: 2, middle: 4 };

/** A document, with what takes a point of the page into it. */
interface Stop {
  document: Document;
  inward(point: Point): Point;
}

function undo([a, b, c, d, e, f]: Matrix, { x, y }: Point): Point {
  const scale = a * d - b * c;
  return { x: (d * (x - e) - c * (y - f)) / scale, y: (a * (y - f) - b * (x - e)) / scale };
}

export class PageInput implements Devices {
  #at: Point = { x: 0, y: 0 };
  #modifiers: Modifiers = { altKey: false, ctrlKey: false, metaKey: false, shiftKey: false };
  /** The buttons that are down, each with its click count. */
  readonly #buttons = new Map<Button, number>();
  readonly #keys = new Set<string>();
  /** The documents under the mouse, from the top one in, and the one that keeps it while a button is down. */
  #under: Stop[] = [];
  #holder: Stop | undefined;
  /** A script need not wait for one input before it gives the next. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly documents: Documents,
    private readonly notes: Set<string>,
    /** Rejects with an error that ends the script's call. */
    private readonly fail: (message: string) => Promise<unknown>,
  ) {}

  move(to: Point, rests = this.#buttons.size === 0): Promise<void> {
    this.#at = to;
    return this.#point("move", { rests });
  }

  down(at: Point, button: Button, count: number): Promise<void> {
    this.#at = at;
    this.#buttons.set(button, count);
    return this.#point("down", this.#press(button, count));
  }

  up(button: Button): Promise<void> {
    const count = this.#buttons.get(button) ?? 0;
    this.#buttons.delete(button);
    return this.#point("up", this.#press(button, count));
  }

  async click(at: Point, button: Button, clickCount: number): Promise<void> {
    const steps = [this.move(at, false)];
    for (let count = 1; count <= clickCount; count++) steps.push(this.down(at, button, count), this.up(button));
    await Promise.all(steps);
  }

  wheel(at: Point, { x: deltaX, y: deltaY }: Point): Promise<void> {
    this.#at = at;
    return this.#point("wheel", { deltaX, deltaY });
  }

  key(description: Key, down: boolean, held: ReadonlySet<string>): Promise<void> {
    const { key, code, keyCode, location, text } = description as Key & Pick<Stroke, "keyCode" | "location" | "text">;
    const [altKey, ctrlKey] = [held.has("Alt"), held.has("Control")];
    this.#modifiers = { altKey, ctrlKey, metaKey: held.has("Meta"), shiftKey: held.has("Shift") };
    const repeat = down && this.#keys.has(code);
    this.#keys[down ? "add" : "delete"](code);
    const command = commandOf(key, this.#modifiers, process.platform);
    const stroke = { ...this.#modifiers, key, code, keyCode, location, text, repeat, command };
    return this.#type(down ? "keyDown" : "keyUp", stroke);
  }

  insertText(text: string): Promise<void> {
    return this.#type("insert", text);
  }

  #press(button: Button, count: number) {
    const menu = button === "right" || (button === "left" && this.#modifiers.ctrlKey && process.platform === "darwin");
    return { button: BUTTONS[button], count, menu };
  }

  #type<K extends "keyDown" | "keyUp" | "insert">(name: K, input: Inputs[K]): Promise<void> {
    return this.#inTurn(async () => {
      for (let document: Document | undefined = await this.#top(); document; ) {
        const { into }: Outcome = await this.#send(document, name, input);
        document = into && this.#childOf(document, into.frameId);
      }
    });
  }

  #point(name: "move" | "down" | "up" | "wheel", more: object): Promise<void> {
    const buttons = [...this.#buttons.keys()].reduce((mask, button) => mask | MASKS[button], 0);
    const [at, state] = [this.#at, { ...this.#modifiers, ...more, buttons }];
    const send = (stop: Stop, name: keyof Inputs, held = false) =>
      this.#send(stop.document, name, { ...state, ...stop.inward(at) }, held);
    return this.#inTurn(async () => {
      const holder = this.#holder && this.#isShown(this.#holder.document) ? this.#holder : undefined;
      if (!buttons) this.#holder = undefined;
      // An iframe keeps the mouse outside its box too.
      if (holder?.document.parent) return void (await send(holder, name, true));
      const path: Stop[] = [];
      const before = this.#under.toReversed().filter(({ document }) => this.#isShown(document));
      for (let stop: Stop | undefined = { document: await this.#top(), inward: (point) => point }; stop; ) {
        const here: Stop = stop;
        const inside = before.filter(({ document }) => document.parent && this.#isIn(document, here.document));
        // The iframe that the mouse has left hears of that first.
        const found = inside.length > 0 ? (await send(here, "find")).into?.frameId : undefined;
        if (inside.at(-1)?.document.frameId !== found) for (const left of inside) await send(left, "leave");
        const { into } = await send(here, name, here.document === holder?.document);
        path.push(here);
        const document = into && this.#childOf(here.document, into.frameId);
        stop = document && { document, inward: (point) => undo(into.matrix, here.inward(point)) };
        // Nothing can be given to an iframe that the bridge is not in, but the mouse may pass over it.
        if (document?.token === null && name === "move") break;
      }
      this.#under = path;
      if (name === "down") this.#holder = holder ?? path.at(-1);
    });
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => {});
    return done;
  }

  async #top(): Promise<Document> {
    return this.#childOf(undefined, MAIN_FRAME) ?? (await once(this.documents, "navigated"))[0];
  }

  #childOf(parent: Document | undefined, frameId: string): Document | undefined {
    return this.documents.all().find((document) => document.frameId === frameId && document.parent === parent);
  }

  #isShown(document: Document): boolean {
    return this.documents.all().includes(document);
  }

  #isIn({ parent }: Document, ancestor: Document): boolean {
    return parent === ancestor || (parent !== undefined && this.#isIn(parent, ancestor));
  }

  async #send(document: Document, name: keyof Inputs, input: unknown, held = false): Promise<Outcome> {
    try {
      const outcome = await this.documents.call<Outcome>(document, "input", [
        `"${name}"`,
        JSON.stringify(input),
        `${held}`,
      ]);
      for (const note of outcome.notes ?? []) this.notes.add(`On the bridge, ${String(note).slice(0, 500)}`);
      return outcome;
    } catch (error) {
      // The input has closed its document, or has taken it elsewhere.
      if (!(error instanceof Thrown)) return {};
      await this.fail(error.message.replace(/^Refused: (.*)/, `$1. ${LIMIT}`));
      throw error;
    }
  }
}
