import type { Context } from "../core/context.ts";
import type { Display, Point, Rect } from "../protocol/shapes.ts";

/** A display, of which only the bounds are required. */
export type DisplaySetting = Partial<Display> & { bounds: Rect };

export function checkNumbers(what: string, values: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(values)) {
    if (!Number.isFinite(value)) throw new Error(`${what} needs a number as "${name}", not ${value}.`);
  }
}

/** What the app's `Screen` reports. Windows stay where they are. */
export class Screen {
  readonly #context: Context;
  readonly #settings: { displays?: Display[]; cursor?: Point } = {};

  constructor(context: Context) {
    this.#context = context;
    context.channel.on({
      installed: () => context.life.restarting && context.channel.send("setScreen", this.#settings),
    });
  }

  setDisplays(settings: DisplaySetting[]): Promise<void> {
    return this.#context.hook("Set the displays", () => {
      const marked = settings.some(({ isPrimary }) => isPrimary !== undefined);
      const displays = settings.map((display, index) => {
        const { x, y, width, height } = display.bounds ?? {};
        checkNumbers("A display's bounds", { x, y, width, height });
        return {
          id: index + 1,
          workArea: display.bounds,
          scaleFactor: 1,
          isPrimary: !marked && index === 0,
          ...display,
        };
      });
      const primaries = displays.filter(({ isPrimary }) => isPrimary).length;
      if (primaries !== 1) throw new Error(`Exactly one display must be primary, and ${primaries} are.`);
      this.#context.scene.displays = displays;
      return this.#context.ask("setScreen", Object.assign(this.#settings, { displays }));
    });
  }

  setCursor({ x, y }: Point): Promise<void> {
    return this.#context.hook(`Put the cursor at ${x}, ${y}`, () => {
      checkNumbers("setCursor", { x, y });
      return this.#context.ask("setScreen", Object.assign(this.#settings, { cursor: { x, y } }));
    });
  }
}
