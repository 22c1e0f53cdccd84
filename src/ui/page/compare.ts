/** A baseline and the picture that a run took: side by side, under a slider, or as their difference. */
import type { BaselineView, Point, Rect } from "../../tools/drive/state.ts";
import { onKey, toast } from "./chrome.ts";
import { button, fill, h, picture } from "./dom.ts";
import { changedBox, colourAt } from "./pixels.ts";

const MODES = ["Side by side", "Slider", "Difference"] as const;
const MOST_SCALE = 64;
/** From here on, lines part the pixels. */
const GRID_SCALE = 8;
const MARGIN = 12;

type Images = { expected?: HTMLImageElement; actual: HTMLImageElement; diff?: HTMLImageElement };

export class Compare {
  readonly #panes = h("div", "panes");
  readonly #zoom = h("output", { ariaLabel: "Zoom" });
  readonly #pixel = h("output", { ariaLabel: "Pixel", className: "pixel code" });
  readonly #slider = h("input", { type: "range", ariaLabel: "Slider", min: "0", max: "100", step: "any" });
  readonly #modes = MODES.map((mode, index) => this.#control(mode, [`${index + 1}`], () => this.#setMode(mode)));
  readonly #toChange = this.#control("To the change", ["z"], () => this.#zoomToChange());
  #mode: (typeof MODES)[number] = "Side by side";
  #images: Images | undefined;
  /** The point of the pictures that is in the middle of each pane. Undefined while they are fitted. */
  #chosen: (Point & { scale: number }) | undefined;

  /** Its keys work while `root` is on show. */
  constructor(private readonly root: HTMLElement) {
    const zooms = [
      this.#control("−", ["-"], () => this.#zoomBy(0.5), "Zoom out"),
      this.#zoom,
      this.#control("+", ["+", "="], () => this.#zoomBy(2), "Zoom in"),
      this.#control("Fit", ["0"], () => this.#look(undefined)),
      this.#toChange,
    ];
    root.classList.add("compare");
    const tools = h("div", "bar", h("div", "group", ...this.#modes), h("div", "group", ...zooms), this.#pixel);
    fill(root, tools, this.#panes);
    this.#slider.oninput = () => this.#panes.style.setProperty("--split", `${this.#slider.value}%`);
    onKey(
      ["ArrowLeft", "ArrowRight"],
      ({ key }) => {
        this.#slider.valueAsNumber += key === "ArrowLeft" ? -5 : 5;
        this.#slider.dispatchEvent(new Event("input"));
      },
      () => this.#slider.checkVisibility(),
    );
    new ResizeObserver(() => this.#look(this.#chosen)).observe(this.#panes);
    this.#wirePointer();
  }

  show({ expected, actual, diff }: BaselineView["pictures"]): void {
    const load = (name: string, label: string) =>
      Object.assign(picture(name, label), {
        draggable: false,
        onload: () => this.#look(this.#chosen),
        onerror: () => toast(`The picture "${label}" is damaged, and cannot be shown.`, "error"),
      });
    this.#images = {
      expected: expected ? load(expected, "Expected") : undefined,
      actual: load(actual, "Actual"),
      diff: diff ? load(diff, "Difference") : undefined,
    };
    this.#chosen = undefined;
    fill(this.#pixel);
    this.#setMode(this.#mode);
  }

  #control(label: string, keys: string[], run: () => void, name = label): HTMLButtonElement {
    const hint = name === label && h("kbd", {}, keys[0]?.toUpperCase());
    const control = button({ ariaLabel: name, title: `${name} (${keys[0]})` }, run, label, hint);
    onKey(
      keys,
      () => control.click(),
      () => this.root.checkVisibility(),
    );
    return control;
  }

  #setMode(mode: (typeof MODES)[number]): void {
    if (!this.#images) return;
    this.#mode = mode;
    const { expected, actual, diff } = this.#images;
    const layer = (image: HTMLImageElement, kind = "") => h("div", `layer ${kind}`, h("div", "sheet", image));
    const size = (image: HTMLImageElement) => h("span", {}, image.alt, h("small", {}));
    const pane = (captions: Node[], ...layers: Node[]) =>
      h("figure", {}, h("figcaption", {}, ...captions), h("div", "port", ...layers));
    const alone = (image: HTMLImageElement) => pane([size(image)], layer(image));
    if (!expected) fill(this.#panes, pane([h("span", {}, "New", h("small", {}))], layer(actual)));
    else if (mode === "Side by side") fill(this.#panes, alone(expected), alone(actual));
    else if (mode === "Slider")
      fill(
        this.#panes,
        pane([size(expected), size(actual)], layer(expected, "left"), layer(actual, "right"), this.#slider),
      );
    else if (diff) fill(this.#panes, alone(diff));
    else
      fill(
        this.#panes,
        pane([h("span", {}, "Difference: what is the same is black")], layer(expected), layer(actual, "minus")),
      );
    for (const control of this.#modes) control.ariaPressed = String(Boolean(expected) && control.ariaLabel === mode);
    for (const control of [...this.#modes, this.#toChange]) control.disabled = !expected;
    this.#look(this.#chosen);
  }

  get #port(): DOMRect {
    return (this.#panes.querySelector(".port") ?? this.#panes).getBoundingClientRect();
  }

  #fitting({ x, y, width, height }: Rect, most: number): Point & { scale: number } {
    const port = this.#port;
    const scale = Math.min(most, (port.width - 2 * MARGIN) / width, (port.height - 2 * MARGIN) / height);
    return { x: x + width / 2, y: y + height / 2, scale: scale > 1 ? Math.floor(scale) : scale };
  }

  get #view(): Point & { scale: number } {
    const images = [this.#images?.expected, this.#images?.actual];
    const most = (side: "naturalWidth" | "naturalHeight") => Math.max(1, ...images.map((image) => image?.[side] ?? 0));
    return this.#chosen ?? this.#fitting({ x: 0, y: 0, width: most("naturalWidth"), height: most("naturalHeight") }, 1);
  }

  #look(chosen: (Point & { scale: number }) | undefined): void {
    this.#chosen = chosen;
    const [{ x, y, scale }, port] = [this.#view, this.#port];
    if (port.width === 0) return;
    const sizes = this.#panes.querySelectorAll("small");
    this.#panes.querySelectorAll("img").forEach((image, index) => {
      const { naturalWidth: width, naturalHeight: height } = image;
      Object.assign((image.parentElement as HTMLElement).style, {
        ...{ left: `${Math.round(port.width / 2 - x * scale)}px`, top: `${Math.round(port.height / 2 - y * scale)}px` },
        ...{ width: `${width * scale}px`, height: `${height * scale}px` },
      });
      if (sizes[index]) sizes[index].textContent = `${width} × ${height}`;
    });
    this.#panes.style.setProperty("--pixel", `${scale}px`);
    this.#panes.classList.toggle("sharp", scale >= 1);
    this.#panes.classList.toggle("grid", scale >= GRID_SCALE);
    this.#zoom.textContent = `${Math.round(scale * 100)}%`;
  }

  /** Keeps the point at `offset` from the middle of a pane where it is. Whole scales keep all pixels the same size. */
  #zoomBy(factor: number, offset: Point = { x: 0, y: 0 }): void {
    const { x, y, scale: old } = this.#view;
    const power = Math[factor > 1 ? "floor" : "ceil"](Math.log2(old * factor));
    const scale = Math.min(MOST_SCALE, Math.max(1 / 16, 2 ** power));
    const shift = 1 / old - 1 / scale;
    this.#look({ x: x + offset.x * shift, y: y + offset.y * shift, scale });
  }

  #zoomToChange(): void {
    const { expected, actual } = this.#images ?? {};
    if (!expected?.naturalWidth || !actual?.naturalWidth) return;
    const box = changedBox(expected, actual);
    if (box) this.#look(this.#fitting(box, MOST_SCALE / 4));
    else toast("The two pictures have the same pixels.");
  }

  #wirePointer(): void {
    const panes = this.#panes;
    const offsetOf = ({ target, clientX, clientY }: MouseEvent): Point | undefined => {
      const port = (target as Element).closest(".port")?.getBoundingClientRect();
      return port && { x: clientX - port.x - port.width / 2, y: clientY - port.y - port.height / 2 };
    };
    let turned = 0;
    panes.onwheel = (event) => {
      event.preventDefault();
      // A touchpad sends many small turns.
      turned += event.deltaY * (event.deltaMode || event.ctrlKey ? 20 : 1);
      if (Math.abs(turned) < 50) return;
      this.#zoomBy(turned < 0 ? 2 : 0.5, offsetOf(event));
      turned = 0;
    };
    panes.onpointerdown = ({ target, pointerId }) => (target as Element).setPointerCapture(pointerId);
    panes.onpointermove = (event) => {
      const [{ x, y, scale }, offset] = [this.#view, offsetOf(event)];
      if (!offset || event.target === this.#slider) return;
      if (event.buttons === 1) this.#look({ x: x - event.movementX / scale, y: y - event.movementY / scale, scale });
      else this.#tell({ x: Math.floor(x + offset.x / scale), y: Math.floor(y + offset.y / scale) });
    };
  }

  #tell(point: Point): void {
    const colours = [this.#images?.expected, this.#images?.actual].flatMap((image) =>
      image ? [colourAt(image, point)] : [],
    );
    const swatches = colours.flatMap((colour, index) => {
      const swatch = h("i");
      swatch.style.background = colour ?? "none";
      return [index > 0 && " → ", swatch, colour ?? "none"];
    });
    fill(this.#pixel, ...(colours.some(Boolean) ? [`${point.x}, ${point.y} `, ...swatches] : []));
  }
}
