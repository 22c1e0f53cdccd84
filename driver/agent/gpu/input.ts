/**
 * Mouse and keyboard of GPU surfaces. Keys are events of the window. The mouse is something that the app reads from
 * `Screen` as it draws, except that the macOS library of 2.x also sends events.
 */
import { POINTER } from "../../protocol/gpu.ts";
import type { Agent } from "../core/agent.ts";
import type { Callback } from "../core/callback.ts";
import { pointerTo } from "../core/memory.ts";
import type { Real } from "../core/seam.ts";
import type { Parts } from "../sdk/adapter.ts";
import { UiEngine } from "./ui-engine.ts";
import type { Views } from "./views.ts";

/** An app that has not read the mouse for this long does not follow it. */
const POLL_MS = 250;
/** Two turns of a loop at 60 Hz. Timers run in order, so a loop that is slow gets its turn all the same. */
const TURN_MS = 34;

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export function serveGpuInput(agent: Agent, { windows }: Parts, views: Views): void {
  const { seam, channel } = agent;
  const engine = new UiEngine(agent, views);
  const handlers: Partial<Record<"pointer" | "key" | "text", Callback>> = {};
  let buttons = 0;
  let onRead = () => {};

  const remember = (kind: keyof typeof handlers) => (real: Real, pointer: number) => {
    handlers[kind] = seam.callbackAt(pointer);
    real?.();
  };
  seam.serve({
    setWGPUPointerHandler: remember("pointer"),
    setWGPUKeyHandler: remember("key"),
    setWindowTextHandler: remember("text"),
  });
  // Without these the `ui` toolkit draws with a font of its own.
  if (!seam.native) seam.omit("uiMeasureText", "uiRasterizeText", "uiFreeTextBitmap");
  seam.wrap("getMouseButtons", (inner) => (real) => {
    onRead();
    return BigInt(inner(real) as bigint) | BigInt(buttons);
  });
  seam.wrap("getCursorScreenPoint", (inner) => (real) => {
    onRead();
    return inner(real);
  });

  channel.handle({
    contentOrigin(id) {
      const cells = new Float64Array(4);
      const out = [0, 8, 16, 24].map((offset) => pointerTo(cells, offset));
      const symbol = seam.has("getWindowContentOrigin") ? "getWindowContentOrigin" : "getWindowFrame";
      seam.call(symbol, windows.open.require(id).handle, ...out);
      return { x: cells[0] as number, y: cells[1] as number };
    },
    async pointAtSurface(id, input) {
      if (engine.point(views.open.byId(id), input)) return void (await pause(TURN_MS));
      if (input.type === "wheel" && !handlers.pointer)
        throw new Error(
          "Electrobun tells a surface of the wheel only in a `ui` window or view on macOS, and from 2.0.6 anywhere.",
        );
      buttons = input.buttons;
      handlers.pointer?.fire(id, POINTER[input.type], input.x, input.y, ...input.detail, input.modifiers);
      views.open.byId(id)?.film.follow();
      if (!handlers.pointer) await Promise.race([new Promise<void>((read) => (onRead = read)), pause(POLL_MS)]);
      await pause(TURN_MS);
    },
    async keyAtSurface(id, key) {
      const view = views.open.require(id);
      const { windowId, film } = view;
      film.follow();
      if (key && !engine.press(view, key)) {
        const event = [key.code, key.modifiers, Number(key.down), Number(key.repeat)];
        handlers.key?.fire(id, ...event, key.text);
        windows.fire(windowId, "key", event);
        for (const character of key.text) handlers.text?.fire(windowId, character.codePointAt(0) as number);
      }
      if (!key?.down) await pause(TURN_MS);
    },
  });
}
