/** `WGPUView`s: the native views that surfaces draw on, whether a `GpuWindow`, a tag or the app made them. */
import type { SurfaceState } from "../../protocol/gpu.ts";
import { type Agent, Registry } from "../core/agent.ts";
import type { Handler, Real, Symbols } from "../core/seam.ts";
import type { Parts } from "../sdk/adapter.ts";
import type { Film } from "./film.ts";

/** On `headless` a webview's handle is its id, and one symbol takes either kind of handle. */
const FIRST_HANDLE = 0x4000_0000;
const NEEDS_DAWN = " Or give it a Dawn library: build the app once, or set ELECTROBUN_WGPU_PATH.";

export interface View {
  id: number;
  handle: number;
  windowId: number;
  film: Film;
}

type Placement = [x: number, y: number, width: number, height: number];
type Creation = [...Placement, autoResize: boolean, transparent: boolean, passthrough: boolean];

/** Each symbol that 1.x calls with a view's handle, and the one that 2.x calls with its id. */
const CHANGES: [string, string, (...args: never[]) => Partial<SurfaceState>][] = [
  ["wgpuViewSetFrame", "setWGPUViewFrame", placed],
  ["wgpuViewSetTransparent", "setWGPUViewTransparent", (transparent: boolean) => ({ transparent })],
  ["wgpuViewSetPassthrough", "setWGPUViewPassthrough", (passthrough: boolean) => ({ passthrough })],
  ["wgpuViewSetHidden", "setWGPUViewHidden", (hidden: boolean) => ({ hidden })],
];

function placed(...[x, y, width, height, masks]: [...Placement, masks?: string]) {
  return { frame: { x, y, width, height }, masks: JSON.parse(masks || "[]") };
}

export class Views {
  readonly open = new Registry<View>("surface");
  #lastId = 0;

  /** `newFilm` gives nothing if `headless` has no Dawn. */
  constructor(
    private readonly agent: Agent,
    private readonly parts: Parts,
    private readonly newFilm: () => Film | undefined,
  ) {
    const { seam } = agent;
    const byHandle = (handle: number) => this.open.byHandle(Number(handle));
    const byId = (id: number) => this.open.byId(id);
    const both = (older: string, newer: string, serve: (real: Real, view?: View, ...args: never[]) => unknown) => ({
      [older]: (real: Real, handle: number, ...args: never[]) => serve(real, byHandle(handle), ...args),
      [newer]: (real: Real, id: number, ...args: never[]) => serve(real, byId(id), ...args),
    });
    const change =
      (read: (...args: never[]) => Partial<SurfaceState>) =>
      (real: Real, view?: View, ...args: never[]) => {
        real?.();
        if (view) agent.channel.report("surfaceChanged", view.id, read(...args));
      };
    const drawnNatively = (symbol: string) => (real: Real, view?: View) => {
      if (!real) seam.refuse(symbol);
      if (view) this.drawnNatively(view);
      return real?.();
    };

    for (const [older, newer, read] of CHANGES) seam.serve(both(older, newer, change(read)));
    const { resizeWebview, ...resize } = both("resizeWebview", "resizeWGPUView", change(placed));
    seam.serve({
      ...this.#creation(),
      ...resize,
      ...both("wgpuViewRemove", "removeWGPUView", (real, view) => {
        real?.();
        if (view) this.#removed(view);
      }),
      ...both("wgpuViewGetNativeHandle", "getWGPUViewNativeHandle", drawnNatively("a WGPUView's native handle")),
      ...both("wgpuRunGPUTest", "runWGPUViewTest", drawnNatively("the WGPU demo that is part of the native library")),
      getWGPUViewPointer: (real, id: number) => (real ? real() : (byId(id)?.handle ?? null)),
      wgpuViewSetAlphaBlending: (real) => real?.(),
    });
    // A tag is moved with the symbol of webviews.
    seam.claim("resizeWebview", (handle) => byHandle(handle) !== undefined, resizeWebview as Handler);
  }

  /** Has a view's pictures taken from the screen. */
  drawnNatively(view: View): void {
    view.film.readScreen ??= () => this.#readScreen(view);
  }

  #creation(): Symbols {
    const { seam, channel } = this.agent;
    const filmFor = (symbol: string) => this.newFilm() ?? seam.refuse(symbol, NEEDS_DAWN);
    const add = (view: View, [x, y, width, height, autoResize, transparent, passthrough]: Creation) => {
      this.open.add(view);
      const { id, windowId } = view;
      const state = { ...placed(x, y, width, height), hidden: false, transparent, passthrough, held: view.film.isHeld };
      channel.report("surfaceCreated", { id, windowId, hostId: this.parts.webviews.requester, autoResize, ...state });
    };
    return {
      initWGPUView: (real, id: number, window: number, ...rest: Creation) => {
        const film = filmFor("initWGPUView");
        const handle = real ? real() : FIRST_HANDLE + id;
        const windowId = this.parts.windows.open.byHandle(window)?.id ?? 0;
        if (handle) add({ id, handle: Number(handle), windowId, film }, rest);
        return handle;
      },
      createWGPUView: (real, windowId: number, ...rest: Creation) => {
        const film = filmFor("createWGPUView");
        const id = real ? (real() as number) : this.parts.windows.open.byId(windowId) ? ++this.#lastId : 0;
        const handle = real && id ? Number(seam.call("getWGPUViewPointer", id)) : FIRST_HANDLE + id;
        if (id) add({ id, handle, windowId, film }, rest);
        return id;
      },
    };
  }

  #removed(view: View): void {
    this.open.delete(view.id);
    view.film.end();
    this.agent.channel.report("surfaceRemoved", view.id);
  }

  #readScreen({ handle, windowId }: View) {
    const { seam } = this.agent;
    if (process.platform !== "linux")
      throw new Error("Native code draws this surface. It has a picture only on Linux.");
    // The library frees a view with its window.
    if (!this.parts.windows.open.byId(windowId)) return undefined;
    const window = Number(seam.call("wgpuViewGetNativeHandle", handle));
    const read = this.agent.channel.ask("pixelsOfXWindow", process.env.DISPLAY ?? "", window);
    if (!read) return undefined;
    const { width, height, rgba } = read;
    return { width, height, order: "rgba", alpha: "opaque", bytes: Buffer.from(rgba, "base64") } as const;
  }
}
