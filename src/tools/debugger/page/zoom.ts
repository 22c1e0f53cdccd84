/** The size of the window in front. */

import { onKey } from "../../../ui/page/chrome.ts";
import { button, byId, fill, h } from "../../../ui/page/dom.ts";
import { set, state, view } from "./store.ts";

const SCALES = [0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4];

export function drawZoom(): void {
  const front = byId("front");
  const scale = () => {
    const figure = front.querySelector("figure");
    return figure ? figure.getBoundingClientRect().width / Number(figure.style.getPropertyValue("--width")) : 1;
  };
  const zoomIn = () => set({ zoom: SCALES.find((next) => next > scale() + 0.01) ?? state.zoom });
  const zoomOut = () => set({ zoom: SCALES.findLast((next) => next < scale() - 0.01) ?? state.zoom });
  const control = (label: string, name: string, keys: string[], run: () => void) => {
    onKey(keys, run, () => front.checkVisibility());
    return button({ className: "plain", ariaLabel: name, title: `${name} (${keys[0]})` }, run, label);
  };
  const shown = h("output", { ariaLabel: "Scale" });
  const fit = control("Fit", "Fit", ["0"], () => set({ zoom: null }));
  fill(byId("zoom"), control("−", "Zoom out", ["-"], zoomOut), shown, control("+", "Zoom in", ["+", "="], zoomIn), fit);

  const tell = () => fill(shown, `${Math.round(scale() * 100)}%`);
  new ResizeObserver(tell).observe(front);
  new MutationObserver(tell).observe(front, { subtree: true, childList: true, attributeFilter: ["style"] });
  view(
    () => state.zoom,
    () => front.style.setProperty("--zoom", state.zoom === null ? null : `${state.zoom}`),
  );
}
