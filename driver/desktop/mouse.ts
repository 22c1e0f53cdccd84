/** The X server's one pointer, aimed at points of pages. */
import { setTimeout as delay } from "node:timers/promises";
import type { Page } from "playwright-core";
import { notYet } from "../core/life.ts";
import { contains, moved } from "../image/geometry.ts";
import { placeOf } from "../pages/layers.ts";
import { type Layer, layerAt, layersOf } from "../pages/tags.ts";
import { quietly } from "../playwright/quietly.ts";
import type { Button } from "../playwright/raw-input.ts";
import type { Point, Rect } from "../protocol/shapes.ts";
import { echoOf } from "./echo.ts";
import type { Seat } from "./seat.ts";
import type { TopWindow } from "./x-server.ts";

const BUTTONS = { left: 1, middle: 2, right: 3 };
/** A wheel's notch is a press of one of these buttons: backward, then forward. */
const WHEELS = { y: [4, 5], x: [6, 7] } as const;
/** It means nothing to WebKit. */
const SPARE_BUTTON = 10;
const NOTCH_PIXELS = 120;
/** Two presses that are nearer than this in time and place are a double click. */
const DOUBLE_CLICK = { ms: 550, pixels: 6 };
/** How long a page gets to have input. */
const ECHO_MS = 3000;
/** One try of a move. It is all that a drag gets, since the window manager may have taken the pointer. */
const MOVE_MS = 250;

interface Aim {
  window: TopWindow;
  /** On the screen. */
  point: Point;
  /** All of the window, and the one that has to get input at the point. */
  pages: Page[];
  receiver?: Page;
  /** The screen's pixels in one of the page's. */
  zoom: number;
}

interface Press extends Aim {
  page: Page;
  at: Point;
  time: number;
  /** The library has asked that the window follow the pointer. */
  movesWindow?: boolean;
}

const apart = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);

export class Mouse {
  readonly #down = new Set<Button>();
  #pressed: Press | undefined;

  constructor(private readonly seat: Seat) {
    seat.x.onMoveRequest = (window) => {
      if (this.#pressed?.window.id === window) this.#pressed.movesWindow = true;
    };
  }

  async move(page: Page, to: Point): Promise<void> {
    const press = this.#pressed;
    if (this.#down.size === 0 || press?.page !== page) return void (await this.#goTo(page, to, false));
    // A drag may move the page, so it is measured from where it began.
    const along = (axis: "x" | "y") => press.point[axis] + Math.round((to[axis] - press.at[axis]) * press.zoom);
    await echoOf(press.pages, { kind: "move", patience: MOVE_MS }, () =>
      this.#dragTo({ x: along("x"), y: along("y") }),
    );
  }

  async down(page: Page, at: Point, button: Button, clickCount: number): Promise<void> {
    const { pages } = await this.#prepare(page, at, clickCount);
    this.#down.add(button);
    await echoOf(pages, { kind: "down", patience: ECHO_MS }, () => this.seat.x.button(BUTTONS[button], true));
    this.#timePress();
  }

  async up(button: Button, patience = ECHO_MS): Promise<void> {
    if (!this.#down.delete(button)) return;
    await echoOf(this.#pressed?.pages ?? [], { kind: "up", patience }, () =>
      this.seat.x.button(BUTTONS[button], false),
    );
  }

  async click(page: Page, at: Point, button: Button, count: number): Promise<void> {
    const { pages } = await this.#prepare(page, at, 1);
    // A right click may open a menu, which takes the release.
    await echoOf(pages, { kind: button === "right" ? "down" : "up", count, patience: ECHO_MS }, () => {
      for (let half = 0; half < 2 * count; half++) this.seat.x.button(BUTTONS[button], half % 2 === 0);
      this.#timePress();
    });
  }

  async wheel(page: Page, at: Point, by: Point): Promise<void> {
    const { pages } = await this.#goTo(page, at, true);
    for (const axis of ["x", "y"] as const) {
      const button = WHEELS[axis][by[axis] < 0 ? 0 : 1];
      for (let left = Math.ceil(Math.abs(by[axis]) / NOTCH_PIXELS); left > 0; left--) {
        await echoOf(pages, { kind: "wheel", patience: MOVE_MS }, () => {
          for (const down of [true, false]) this.seat.x.button(button, down);
        });
      }
    }
  }

  /** With the button down in a drag region. */
  async dragWindow(page: Page, by: Point): Promise<void> {
    const { seat } = this;
    const { window, point } = this.#pressed as Press;
    const scale = window.frame.width / seat.context.scene.windowOf(page).frame.width;
    const distance = { x: Math.round(by.x * scale), y: Math.round(by.y * scale) };
    const to = { x: point.x + distance.x, y: point.y + distance.y };
    if (!contains(seat.x.screen, to.x, to.y))
      throw new Error(`The pointer cannot go to ${to.x}, ${to.y}, off the screen.`);
    try {
      await seat.until(async () => {
        const now = await seat.x.frameOf(window.id);
        if (apart(now, moved(window.frame, distance)) === 0) return;
        for (const x of [to.x - 1, to.x]) this.#dragTo({ x, y: to.y });
        const went = `${now.x - window.frame.x}, ${now.y - window.frame.y}`;
        notYet(`The window "${window.title}" did not follow the pointer. It moved by ${went}.`);
      });
    } finally {
      await this.up("left", MOVE_MS);
    }
  }

  /**
   * A window manager takes the pointer to move a window, and cannot take it from CEF while a button is down. There the
   * driver answers the library's request in its place.
   */
  #dragTo(to: Point): void {
    const { x, context } = this.seat;
    const { window, point, page, movesWindow } = this.#pressed as Press;
    x.movePointer(to);
    if (!movesWindow || context.scene.webviewOf(page).shown.renderer !== "cef") return;
    x.moveWindow(window.id, moved(window.frame, { x: to.x - point.x, y: to.y - point.y }));
    context.journal.notes.add(
      "The library asked for a window to follow the pointer, and the driver moved it: under X11, CEF keeps the " +
        "pointer from the window manager.",
    );
  }

  /** Has the keys go to this page of its window. */
  async handKeyboardTo(page: Page): Promise<void> {
    const { x, context } = this.seat;
    const { window, point } = await this.#aim(page, { x: 0, y: 0 });
    await this.seat.activate(window);
    if (context.scene.webviewOf(page).shown.renderer === "cef") {
      // Each CEF view is an X window, and the newest is on top.
      const views = await Promise.all(
        (await x.childrenOf(window.id)).map(async (id) => ({ id, frame: await x.frameOf(id) })),
      );
      const { width, height } = await quietly(page, () =>
        page.evaluate(() => ({ width: innerWidth * devicePixelRatio, height: innerHeight * devicePixelRatio })),
      );
      const distance = ({ frame }: { frame: Rect }) =>
        apart(frame, point) + Math.hypot(frame.width - width, frame.height - height);
      return x.focus(views.reverse().sort((a, b) => distance(a) - distance(b))[0]?.id ?? window.id);
    }
    const hasFocus = () => quietly(page, () => page.evaluate(() => document.hasFocus()));
    if (await hasFocus()) return;
    // A WebKitGTK view takes the keyboard only when a button is pressed on it, and any button does.
    const { layers } = await layersOf(context, page);
    const { frame } = layers.find((layer) => layer.page === page) as Layer;
    const spot = [0.01, 0.5, 0.9]
      .flatMap((down, _, all) => all.map((across) => ({ x: frame.width * across, y: frame.height * down })))
      .find((at) => layerAt(layers, { x: frame.x + at.x, y: frame.y + at.y })?.page === page);
    if (!spot)
      throw new Error(`Nothing can be typed into ${page.url()}: no click reaches it, to give it the keyboard.`);
    const before = await x.pointer();
    await this.#goTo(page, spot, true);
    await echoOf([page], { kind: "up", patience: ECHO_MS, unseen: true }, () => {
      for (const down of [true, false]) x.button(SPARE_BUTTON, down);
    });
    x.movePointer(before);
    await this.seat.until(async () => (await hasFocus()) || notYet(`${page.url()} does not take the keyboard.`));
  }

  #timePress(): void {
    if (this.#pressed) this.#pressed.time = performance.now();
  }

  async #prepare(page: Page, at: Point, clickCount: number): Promise<Aim> {
    const aim = await this.#goTo(page, at, true);
    const last = this.#pressed;
    if (last && clickCount === 1 && apart(last.point, aim.point) < DOUBLE_CLICK.pixels)
      await delay(Math.max(0, last.time + DOUBLE_CLICK.ms - performance.now()));
    this.#pressed = { ...aim, page, at, time: performance.now() };
    return aim;
  }

  /** Moves the pointer until the page has it: a view that is new, or has just moved, takes a moment. */
  async #goTo(page: Page, to: Point, toPress: boolean): Promise<Aim> {
    const { x, context } = this.seat;
    const dragging = this.#down.size > 0;
    if (!dragging) await context.life.until(() => context.scene.dialog && notYet("The app takes no input."));
    const deadline = performance.now() + ECHO_MS;
    for (let patience = MOVE_MS; ; patience *= 2) {
      const aim = await this.#aim(page, to);
      const { point, pages, receiver, window } = aim;
      const reachable = contains(x.screen, point.x, point.y) && contains(window.frame, point.x, point.y);
      if (toPress && !reachable)
        throw new Error(
          `The point ${to.x}, ${to.y} of the page is outside the window "${window.title}" or the screen.`,
        );
      if (reachable && !dragging) await this.#uncover(aim, toPress);
      const isThere = apart(await x.pointer(), point) === 0;
      if (isThere && patience === MOVE_MS && (dragging || !toPress)) return aim;
      const echo = await echoOf(pages, { kind: "move", patience: reachable ? patience : 50 }, () => {
        if (isThere) x.movePointer({ x: point.x + (point.x > window.frame.x ? -1 : 1), y: point.y });
        x.movePointer(point);
      });
      const arrived = echo && echo.page === (receiver ?? echo.page);
      if (dragging || !reachable || (arrived && (echo.page !== page || !echo.at || apart(echo.at, to) < 3))) return aim;
      if (performance.now() < deadline && !page.isClosed()) {
        if (echo) await delay(50);
        continue;
      }
      const where = echo ? `went to ${echo.page.url()}` : "reached no page. A menu of the system may be open";
      if (toPress && !arrived)
        context.journal.fault(`The pointer at ${to.x}, ${to.y} of ${page.url()} ${where}.`, "unreachable-input");
      return aim;
    }
  }

  async #aim(page: Page, at: Point): Promise<Aim> {
    const { context } = this.seat;
    const sceneWindow = context.scene.windowOf(page);
    const [window, { layers }, { scale, width }] = await Promise.all([
      this.seat.windowOf(sceneWindow),
      layersOf(context, page),
      quietly(page, () => page.evaluate(() => ({ scale: devicePixelRatio, width: innerWidth }))),
    ]);
    const own = layers.find((layer) => layer.page === page) as Layer;
    const isMain = own === layers[0] && context.scene.webviewOf(page).autoResize;
    const { frame } = isMain
      ? { frame: { ...window.frame, x: 0, y: 0 } }
      : placeOf(own, window.frame.width / sceneWindow.frame.width, context.info.electrobunVersion);
    // WebKit leaves a page's zoom out of its pixel ratio.
    const zoom = own.renderer === "webkitgtk" && isMain ? frame.width / width : scale;
    const point = {
      x: window.frame.x + frame.x + Math.floor(at.x * zoom),
      y: window.frame.y + frame.y + Math.floor(at.y * zoom),
    };
    const receiver = layerAt(layers, { x: own.frame.x + at.x, y: own.frame.y + at.y })?.page;
    return { window, point, zoom, pages: layers.map((layer) => layer.page), receiver };
  }

  /** A person brings a covered window to the front, and a press gives it the keyboard. */
  async #uncover({ window, point }: Aim, toPress: boolean): Promise<void> {
    const { seat } = this;
    const coverOf = async () => {
      const there = await seat.x.windowsAt(point);
      return there.includes(window.id) ? undefined : (await seat.x.windows()).find(({ id }) => there.includes(id));
    };
    if (toPress) await seat.activate(window);
    if (!(await coverOf())) return;
    await seat.x.activate(window.id);
    await seat.until(async () => {
      const cover = await coverOf();
      if (cover) notYet(`The window "${cover.title}" stays on top of "${window.title}" at that point.`);
    });
  }
}
