/** What a window is made of, in the order and at the places in which it is drawn. */
import type { Page } from "playwright-core";
import type { Place } from "../image/compose.ts";
import { atOrigin, type Size, toDevice } from "../image/geometry.ts";
import { describeLayer, placeOf, placeOfSurface } from "../pages/layers.ts";
import type { Layer } from "../pages/tags.ts";
import type { Rect } from "../protocol/shapes.ts";
import type { PageState } from "./in-page.ts";
import { NotReady } from "./not-ready.ts";
import type { SurfaceLayer } from "./surface-layers.ts";

/** A webview or a GPU surface that is drawn, with its place in device pixels. */
export type View = Place & { name: string; scale: number } & (
    | { layer: Layer; state: PageState; surface?: undefined }
    | { surface: SurfaceLayer; layer?: undefined; state?: undefined }
  );

export interface Layout {
  /** The window's content. */
  bounds: Rect;
  /** Bottom first. */
  views: View[];
}

interface Content {
  webviews: Layer[];
  states: Map<Page, PageState>;
  surfaces: SurfaceLayer[];
  /** The size of a window that no page of its own fills: a `GpuWindow`. */
  size?: Size;
}

/** `version` is Electrobun's. */
export function layOut({ webviews, states, surfaces, size }: Content, version: string): Layout {
  const own = size ? undefined : webviews[0];
  const stateOf = (layer: Layer) => {
    const state = states.get(layer.page);
    if (!state) throw new NotReady(`${describeLayer(layer, layer === own)} has only just appeared`);
    return state;
  };
  const scale = webviews[0] ? stateOf(webviews[0]).scale : 1;
  const bounds = toDevice(atOrigin(size ?? stateOf(own as Layer)), scale);
  const views: View[] = webviews.map((layer) => ({
    ...(layer === own ? { frame: bounds, holes: [] } : placeOf(layer, scale, version)),
    name: describeLayer(layer, layer === own),
    scale: stateOf(layer).scale,
    layer,
    state: stateOf(layer),
  }));
  for (const surface of surfaces) {
    // What is newer lies on top, but GTK draws all of its webviews below any surface.
    const next = views.findIndex(
      ({ layer }) => layer && layer.renderer !== "webkitgtk" && layer.id > (surface.above ?? 0),
    );
    const view = { ...placeOfSurface(surface, scale), name: `the GPU surface ${surface.id}`, scale, surface };
    views.splice(next === -1 ? views.length : next, 0, view);
  }
  return { bounds, views };
}

/** Words for an `<electrobun-wgpu>` tag whose surface is not yet as the page has it. A tag reports within 100 ms. */
export function laggingTag(states: Iterable<PageState>, surfaces: SurfaceLayer[]): string | undefined {
  const outline = (rects: Rect[]) =>
    rects.map(({ x, y, width, height }) => [x, y, width, height].map(Math.round)).join();
  for (const tag of [...states].flatMap(({ gpuTags }) => gpuTags)) {
    const surface = surfaces.find(({ id }) => id === tag.id);
    if (!surface) return "an <electrobun-wgpu> or <electrobun-ui> tag has no surface";
    const isPlaced = tag.frame.width + tag.frame.height === 0 || outline([tag.frame]) === outline([surface.frame]);
    const isSet = tag.hidden === surface.hidden && tag.transparent === surface.transparent;
    if (!isPlaced || !isSet) return `the GPU surface ${tag.id} has not followed its tag`;
  }
  return undefined;
}
