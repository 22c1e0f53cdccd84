/** Takes a page's mouse and keyboard over, below Playwright's actions and their checks. */
import type { Page } from "playwright-core";
import type { Point } from "../protocol/shapes.ts";
import { core, serverSide } from "./contract.ts";

export type Button = "left" | "middle" | "right";

export interface Key {
  key: string;
  code: string;
}

/** Points are the page's. Each call resolves once the page has had the input. */
export interface Devices {
  move(to: Point): Promise<void>;
  down(at: Point, button: Button, clickCount: number): Promise<void>;
  up(button: Button): Promise<void>;
  click(at: Point, button: Button, clickCount: number): Promise<void>;
  wheel(at: Point, by: Point): Promise<void>;
  key(key: Key, down: boolean, modifiers: ReadonlySet<string>): Promise<void>;
  /** Text that is inserted and not typed, as by `fill`. Without this it stays with the renderer. */
  insertText?(text: string): Promise<void>;
}

interface Progress {
  race<T>(work: Promise<T>): Promise<T>;
  wait(ms: number): Promise<void>;
}

interface ServerFrame {
  existingContext(world: string): { world: string } | null;
  nonStallingEvaluateInExistingContext(expression: string, world: string): Promise<unknown>;
}

interface ServerPage {
  mouse: { _raw: object };
  keyboard: { _raw: object };
  frames(): ServerFrame[];
}

function inside(page: Page): ServerPage {
  core.needs("devices");
  return serverSide(page);
}

export function takeInput(page: Page, devices: Devices): void {
  const { mouse, keyboard } = inside(page);
  type Click = { fromX: number; fromY: number; steps: number; delay: number; button: Button; clickCount: number };
  const click = async (progress: Progress, x: number, y: number, options: Click) => {
    const { fromX, fromY, steps, delay, button, clickCount } = options;
    for (let step = 1; step < steps; step++)
      await progress.race(
        devices.move({ x: fromX + ((x - fromX) * step) / steps, y: fromY + ((y - fromY) * step) / steps }),
      );
    if (!delay) return progress.race(devices.click({ x, y }, button, clickCount));
    for (let count = 1; count <= clickCount; count++) {
      await progress.race(devices.down({ x, y }, button, count));
      await progress.wait(delay).finally(() => devices.up(button));
      if (count < clickCount) await progress.wait(delay);
    }
  };
  Object.assign(mouse._raw, {
    click,
    move: (progress: Progress, x: number, y: number) => progress.race(devices.move({ x, y })),
    down: (progress: Progress, x: number, y: number, button: Button, _all: never, _keys: never, count: number) =>
      progress.race(devices.down({ x, y }, button, count)),
    up: (progress: Progress, _x: number, _y: number, button: Button) => progress.race(devices.up(button)),
    wheel: (progress: Progress, x: number, y: number, _all: never, _keys: never, byX: number, byY: number) =>
      progress.race(devices.wheel({ x, y }, { x: byX, y: byY })),
  });
  const key = (down: boolean) => (progress: Progress, modifiers: Set<string>, _name: string, description: Key) =>
    progress.race(devices.key(description, down, modifiers));
  Object.assign(keyboard._raw, { keydown: key(true), keyup: key(false) });
  const insertText = devices.insertText?.bind(devices);
  if (insertText)
    Object.assign(keyboard._raw, { sendText: (progress: Progress, text: string) => progress.race(insertText(text)) });
}

/** Tells Playwright that a page's renderer has died. Its back end for a stock WebKit view does not notice. */
export function crash(page: Page): void {
  if (!page.isClosed() && core.holds("renderer")) serverSide<{ _didCrash(): void }>(page)._didCrash();
}

/**
 * Runs a script in each frame of a page, the main one first, out of the page's sight where the renderer allows. It fails
 * at once in a frame that navigates or has a dialog open, where `evaluate` would wait.
 */
export function inEachFrame(page: Page, expression: string): Promise<unknown>[] {
  if (page.isClosed()) return [];
  return inside(page)
    .frames()
    .map((frame) =>
      frame.nonStallingEvaluateInExistingContext(expression, frame.existingContext("utility")?.world ?? "utility"),
    );
}
