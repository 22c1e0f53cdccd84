/** The mouse and the keyboard of a GPU surface, with the names and arguments of Playwright's. */

import type { SurfaceLayer, SurfaceLayers } from "../capture/surface-layers.ts";
import { notYet } from "../core/life.ts";
import { checkNumbers } from "../hooks/screen.ts";
import { BrowserWindow } from "../hooks/windows.ts";
import { type Key, keyNamed, needsShift, SHIFT, SYSTEMS, type System } from "../host/keys.ts";
import { atOrigin, contains, describeSize, moved } from "../image/geometry.ts";
import type { PointerInput } from "../protocol/gpu.ts";
import type { Point } from "../protocol/shapes.ts";
import { type Check, checkEach, oneOf } from "../utils/checks.ts";

const BUTTONS = ["left", "right", "middle"] as const;
const X_BUTTONS = [1, 3, 2];
const CONTROL_OR_META = 2 | 8;

type ButtonOptions = { button?: (typeof BUTTONS)[number] };

export const count: Check = ["a whole number above 0", (value) => Number.isInteger(value) && (value as number) > 0];
const button = oneOf(...BUTTONS);

/** What the person's hands hold down. An app has one of each, whichever surface they are over. */
export class Hands {
  buttons = 0;
  readonly keys = new Set<Key>();

  get modifiers(): number {
    return [...this.keys].reduce((bits, { modifier = 0 }) => bits | modifier, 0);
  }
}

abstract class Device {
  constructor(
    protected readonly layers: SurfaceLayers,
    protected readonly id: number,
    protected readonly hands: Hands,
  ) {}

  /** Waits until a person could use the surface, and gives its window the focus as their click would. */
  protected async reach(obstacle?: (layer: SurfaceLayer) => string | false): Promise<void> {
    const { context } = this.layers;
    await context.catchUp();
    const { windowId } = this.layers.require(this.id);
    const window = new BrowserWindow(context, windowId);
    const probe = async () => {
      const layer = this.layers.require(this.id);
      const refuse = (why: string) => notYet(`The GPU surface ${this.id} takes no input: ${why}.`);
      if (context.scene.dialog) refuse("a dialog is open");
      const { visible, minimized } = await window.state();
      if (!visible || minimized) refuse(`its window is ${visible ? "minimized" : "hidden"}`);
      const why = layer.hidden ? "it is hidden" : obstacle?.(layer);
      if (why) refuse(why);
    };
    await context.life.until(probe);
    await window.focus();
  }
}

/** Positions are from the surface's top left corner. Each call resolves once the app has had its chance to react. */
export class SurfaceMouse extends Device {
  #at: Point = { x: 0, y: 0 };
  /** Where the surface is on the screen. It is kept while a button is down, since that may be dragging the window. */
  #origin: Point | undefined;

  move(x: number, y: number, options: { steps?: number } = {}): Promise<void> {
    return this.layers.context.hook(`Move the mouse to ${x}, ${y} of the surface`, async () => {
      checkNumbers("move", { x, y });
      checkEach("move", options, { steps: count });
      const [from, steps] = [this.#at, options.steps ?? 1];
      for (let step = 1; step <= steps; step++) {
        this.#at = { x: from.x + ((x - from.x) * step) / steps, y: from.y + ((y - from.y) * step) / steps };
        await this.#send("move");
      }
    });
  }

  down(options: ButtonOptions = {}): Promise<void> {
    return this.layers.context.hook("Press the mouse button on the surface", async () => {
      await this.reach((layer) => this.#obstacle(layer));
      await this.#button("down", options);
    });
  }

  up(options: ButtonOptions = {}): Promise<void> {
    return this.layers.context.hook("Release the mouse button on the surface", () => this.#button("up", options));
  }

  click(x: number, y: number, options: ButtonOptions & { clickCount?: number } = {}): Promise<void> {
    return this.layers.context.hook(`Click the surface at ${x}, ${y}`, async () => {
      checkEach("click", options, { button, clickCount: count });
      await this.move(x, y);
      for (let left = options.clickCount ?? 1; left > 0; left--) {
        await this.down({ button: options.button });
        await this.up({ button: options.button });
      }
    });
  }

  dblclick(x: number, y: number, options: ButtonOptions = {}): Promise<void> {
    return this.click(x, y, { ...options, clickCount: 2 });
  }

  wheel(deltaX: number, deltaY: number): Promise<void> {
    return this.layers.context.hook("Turn the wheel over the surface", async () => {
      checkNumbers("wheel", { deltaX, deltaY });
      await this.reach((layer) => this.#obstacle(layer));
      // macOS tells how the content moves, and Playwright how the view does.
      await this.#send("wheel", [-deltaX, -deltaY]);
    });
  }

  #obstacle({ frame, masks, passthrough }: SurfaceLayer): string | false {
    const { x, y } = this.#at;
    if (passthrough) return "it is passthrough";
    if (!contains(atOrigin(frame), x, y)) return `${x}, ${y} is outside its ${describeSize(frame)}`;
    return masks.some((mask) => contains(mask, x, y)) && `a mask cuts it out at ${x}, ${y}`;
  }

  #button(type: "down" | "up", options: ButtonOptions): Promise<void> {
    checkEach(type, options, { button });
    const index = BUTTONS.indexOf(options.button ?? "left");
    return this.#send(type, [index, 0], (this.hands.buttons & ~(1 << index)) | (Number(type === "down") << index));
  }

  async #send(type: PointerInput["type"], detail: [number, number] = [0, 0], buttons = this.hands.buttons) {
    const { layers, id, hands } = this;
    const { context } = layers;
    const wasDown = hands.buttons !== 0;
    hands.buttons = buttons;
    const devices = context.desktop?.devices;
    const input = { type, ...this.#at, buttons: devices ? 0 : buttons, detail, modifiers: hands.modifiers };
    const press = () => devices?.button(X_BUTTONS[detail[0]] as number, type === "down");
    if (type === "up") press();
    // The press may have opened a dialog or closed the window.
    if (type === "up" && (context.scene.dialog || !layers.all().some((layer) => layer.id === id)))
      return context.channel.send("pointAtSurface", id, input);
    const { windowId, frame } = layers.require(id);
    if (!wasDown || !this.#origin) this.#origin = moved(frame, await context.ask("contentOrigin", windowId));
    const { x, y } = this.#origin;
    const cursor = { x: Math.round(x + input.x), y: Math.round(y + input.y) };
    devices?.movePointer(cursor);
    if (type === "down") press();
    await (devices ? devices.pointer() : context.act("setScreen", { cursor }));
    await context.act("pointAtSurface", id, input);
  }
}

/** Keys reach the surface's window as the numbers that the native library reports. */
export class SurfaceKeyboard extends Device {
  #system = (SYSTEMS as readonly string[]).includes(process.platform) ? (process.platform as System) : "linux";

  /** Sends another system's numbers from now on, for an app that knows only those. The run gets a note. */
  useCodesOf(system: System): void {
    checkEach("useCodesOf", { system }, { system: ["linux, darwin or win32", oneOf(...SYSTEMS)[1]] });
    this.#system = system;
    const note = `A GPU surface gets the key codes of ${system}. A person's keyboard on this system sends others.`;
    if (system !== process.platform) this.layers.context.journal.notes.add(note);
  }

  down(key: string): Promise<void> {
    return this.#act(`Hold ${key} on the surface`, [key], () => this.#send(key, true));
  }

  up(key: string): Promise<void> {
    return this.layers.context.hook(`Release ${key} on the surface`, () => this.#send(key, false));
  }

  /** A key, or several that are held together, such as "Control+Shift+K". */
  press(keys: string): Promise<void> {
    const names = String(keys).split(/(?<=[^+])\+/);
    return this.#act(`Press ${keys} on the surface`, names, () => this.#press(names));
  }

  type(text: string): Promise<void> {
    return this.#act(`Type ${JSON.stringify(text)} on the surface`, text, async () => {
      for (const character of text) await this.#press([character]);
    });
  }

  #act(title: string, names: Iterable<string>, action: () => Promise<void>): Promise<void> {
    return this.layers.context.hook(title, async () => {
      for (const name of names) keyNamed(name, this.#system);
      await this.reach();
      await action();
    });
  }

  async #press(names: string[]): Promise<void> {
    const lacksShift = names.some(needsShift) && !names.includes("Shift") && !(this.hands.modifiers & SHIFT);
    // As in Playwright, "Control+A" is a shortcut, and not one with Shift.
    const all = lacksShift && (names.length === 1 || !/^[A-Z]$/.test(names.at(-1) ?? "")) ? ["Shift", ...names] : names;
    for (const name of all) await this.#send(name, true);
    for (const name of all.toReversed()) await this.#send(name, false);
  }

  async #send(name: string, down: boolean): Promise<void> {
    const { layers, hands, id } = this;
    const { context } = layers;
    const key = keyNamed(name, this.#system);
    const [before, repeat] = [hands.modifiers, down && hands.keys.has(key)];
    hands.keys[down ? "add" : "delete"](key);
    const isX11 = this.#system === "linux";
    const code = key.codes[this.#system] as number;
    const devices = isX11 ? context.desktop?.devices : undefined;
    // The press may have opened a dialog or closed the window.
    const isOver = () => context.scene.dialog !== undefined || !layers.all().some((layer) => layer.id === id);
    if (devices && !repeat) await this.#pressOnDesktop(() => devices.key(code, down), isOver);
    if ((devices || !down) && isOver()) return;
    // X11 tells the modifiers as they were before the event, and never of a repeat.
    const modifiers = isX11 ? before : hands.modifiers;
    const text = (down && !(modifiers & CONTROL_OR_META) && key.characters?.[modifiers & SHIFT]) || "";
    const domName = key.characters?.[modifiers & SHIFT] ?? { "\n": "Enter", "\t": "Tab" }[name] ?? name;
    const input = { code, name: domName, modifiers, down, repeat: repeat && !isX11, text };
    await context.act("keyAtSurface", id, devices ? null : input);
  }

  async #pressOnDesktop(press: () => void, isOver: () => boolean): Promise<void> {
    const { channel, life } = this.layers.context;
    let heard = false;
    const stop = channel.on({
      windowEvent: (_id, event) => {
        heard ||= event === "key";
      },
    });
    press();
    await life.until(() => heard || isOver() || notYet("The library did not tell the app of the key.")).finally(stop);
  }
}
