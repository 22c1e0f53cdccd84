/** A connection to the app's private X server: its windows, and input through XTEST. */
import { x11CodesOf } from "../host/keys.ts";
import { AUTOMATIC, openDisplay, unlessGone, XConnection, type XDisplay, type XRequests } from "../host/x11.ts";
import type { Point, Rect } from "../protocol/shapes.ts";

/** A window that the window manager knows. */
export interface TopWindow {
  id: number;
  title: string;
  isDialog: boolean;
  /** On the screen, in device pixels. */
  frame: Rect;
}

const [KEY_PRESS, KEY_RELEASE, BUTTON_PRESS, BUTTON_RELEASE, MOTION] = [2, 3, 4, 5, 6];
/** PropertyChange, and SubstructureNotify, which brings the requests that are sent to the window manager. */
const ROOT_EVENTS = 0x400000 | 0x80000;
/** Chromium takes two presses in one millisecond for the same one. */
const PRESS_DELAY_MS = 2;
const REVERT_TO_PARENT = 2;
/** A request with this source comes from the person, and the window manager does not question it. */
const FROM_PAGER = 2;

export class XServer extends XConnection {
  readonly screen: Rect;
  /** Runs when a window comes, goes or gets the focus. */
  onChange = () => {};
  /** Runs when a program asks that its window follow the pointer. */
  onMoveRequest = (_window: number) => {};
  readonly #root: number;
  #xtest: XRequests = {};
  readonly #held = new Map<string, () => void>();

  static async connect(display: string): Promise<XServer> {
    const server = new XServer(await openDisplay(display));
    await server.#prepare();
    return server;
  }

  private constructor({ client, screen: [screen] }: XDisplay) {
    super(client);
    this.#root = screen.root;
    this.screen = { x: 0, y: 0, width: screen.pixel_width, height: screen.pixel_height };
  }

  async #prepare(): Promise<void> {
    const extension = (name: string) => this.ask<XRequests>("require", name);
    this.#xtest = await extension("xtest");
    // Each window then has pixels of its own, also where it is covered or past the screen's edge.
    (await extension("composite")).RedirectSubwindows?.(this.#root, AUTOMATIC);
    // GTK makes a window see-through only where a compositor has announced itself.
    const compositor = this.client.AllocID?.();
    this.send("CreateWindow", compositor, this.#root, 0, 0, 1, 1);
    this.send("SetSelectionOwner", compositor, await this.#atom("_NET_WM_CM_S0"), 0);
    // On a busy machine a key is down for long enough to repeat.
    this.send("ChangeKeyboardControl", { autoRepeatMode: 0 });
    this.send("ChangeWindowAttributes", this.#root, { eventMask: ROOT_EVENTS });
    const move = await this.#atom("_NET_WM_MOVERESIZE");
    this.client.on("event", ({ name, wid, message_type }) => {
      if (name === "PropertyNotify") this.onChange();
      if (name === "ClientMessage" && message_type === move) this.onMoveRequest(wid);
    });
  }

  /** In the order in which they were first shown. */
  async windows(): Promise<TopWindow[]> {
    const dialog = await this.#atom("_NET_WM_WINDOW_TYPE_DIALOG");
    const describe = async (id: number) => {
      const [types, name, oldName, frame] = await Promise.all([
        this.#numbers(id, "_NET_WM_WINDOW_TYPE"),
        this.#property(id, "_NET_WM_NAME"),
        this.#property(id, "WM_NAME"),
        this.frameOf(id),
      ]);
      return [{ id, title: String(name.length > 0 ? name : oldName), isDialog: types.includes(dialog), frame }];
    };
    const ids = await this.#numbers(this.#root, "_NET_CLIENT_LIST");
    return (await Promise.all(ids.map((id) => describe(id).catch(unlessGone([]))))).flat();
  }

  async frameOf(window: number): Promise<Rect> {
    const [{ width, height }, { destX, destY }] = await Promise.all([
      this.ask<Rect>("GetGeometry", window),
      this.ask<{ destX: number; destY: number }>("TranslateCoordinates", window, this.#root, 0, 0),
    ]);
    return { x: destX, y: destY, width, height };
  }

  /** The windows at a point of the screen, from the top one's frame down to its innermost child. */
  async windowsAt({ x, y }: Point): Promise<number[]> {
    const found: number[] = [];
    for (let window = this.#root; ; found.push(window)) {
      window = (await this.ask<{ child: number }>("TranslateCoordinates", this.#root, window, x, y)).child;
      if (!window) return found;
    }
  }

  async childrenOf(window: number): Promise<number[]> {
    return (await this.ask<{ children: number[] }>("QueryTree", window)).children;
  }

  /** Sends the keys to a window within the active one. */
  focus(window: number): void {
    this.send("SetInputFocus", window, REVERT_TO_PARENT);
  }

  async activeWindow(): Promise<number | undefined> {
    return (await this.#numbers(this.#root, "_NET_ACTIVE_WINDOW"))[0];
  }

  /** Asks the window manager to bring a window to the front and give it the keyboard. */
  async activate(window: number): Promise<void> {
    this.send("SendClientMessage", this.#root, window, await this.#atom("_NET_ACTIVE_WINDOW"), 32, [FROM_PAGER]);
  }

  moveWindow(window: number, { x, y }: Point): void {
    this.send("MoveWindow", window, x, y);
  }

  async pointer(): Promise<Point> {
    const { rootX, rootY } = await this.ask<{ rootX: number; rootY: number }>("QueryPointer", this.#root);
    return { x: rootX, y: rootY };
  }

  movePointer({ x, y }: Point): void {
    this.#xtest.FakeInput?.(MOTION, 0, 0, this.#root, x, y);
  }

  button(number: number, down: boolean): void {
    this.#switch(down, BUTTON_PRESS, BUTTON_RELEASE, number);
  }

  key(code: number, down: boolean): void {
    this.#switch(down, KEY_PRESS, KEY_RELEASE, code);
  }

  /** Presses the keys of an accelerator together, such as "control+l". */
  press(accelerator: string): void {
    const codes = x11CodesOf(accelerator);
    for (const code of codes) this.key(code, true);
    for (const code of codes.reverse()) this.key(code, false);
  }

  async clipboardOwner(): Promise<number> {
    return this.ask("GetSelectionOwner", await this.#atom("CLIPBOARD"));
  }

  async clearClipboard(): Promise<void> {
    this.send("SetSelectionOwner", 0, await this.#atom("CLIPBOARD"), 0);
    await this.clipboardOwner();
  }

  /** Leaves the display as the next app has to find it. */
  async close(): Promise<void> {
    for (const release of [...this.#held.values()]) release();
    this.movePointer({ x: this.screen.width, y: this.screen.height });
    await this.pointer().finally(() => this.client.stream.destroy());
  }

  #switch(down: boolean, press: number, release: number, detail: number): void {
    this.#xtest.FakeInput?.(down ? press : release, detail, down ? PRESS_DELAY_MS : 0, 0, 0, 0);
    if (down) this.#held.set(`${press} ${detail}`, () => this.#switch(false, press, release, detail));
    else this.#held.delete(`${press} ${detail}`);
  }

  #atom(name: string): Promise<number> {
    return this.ask("InternAtom", false, name);
  }

  async #property(window: number, name: string): Promise<Buffer> {
    return (await this.ask<{ data: Buffer }>("GetProperty", 0, window, await this.#atom(name), 0, 0, 1 << 16)).data;
  }

  async #numbers(window: number, name: string): Promise<number[]> {
    const data = await this.#property(window, name);
    return Array.from({ length: data.length / 4 }, (_, index) => data.readUInt32LE(index * 4));
  }
}
