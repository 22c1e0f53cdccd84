/** Keeps a view of one app up to date: its windows, its native side and its timeline. */
import { setTimeout as delay } from "node:timers/promises";
import type { ConsoleMessage, Page } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import { aside, contextOfApp, quietly } from "../../../driver/internal.ts";
import { atMost } from "./at-most.ts";
import type { Pictures } from "./pictures.ts";
import type { Publisher } from "./publisher.ts";
import type { NativeView, State, WindowView } from "./state.ts";
import { viewWindows } from "./windows.ts";

/** An app does not announce that it has drawn. While nothing changes, it is looked at less and less often. */
const LOOK_MS = { least: 150, most: 1000 };
/** An app that has been silent this long is taken to have finished reacting to a step. */
const QUIET_MS = 80;
const PATIENCE_MS = 600;
const NATIVE_KINDS = ["menu", "tray", "shortcut", "notification", "clipboard"];

export interface InspectorHost {
  publisher: Pick<Publisher, "log" | "changed">;
  pictures?: Pictures;
  /** What the live picture outlines. */
  subject(): unknown;
  /** False while the script takes a picture itself, which holds the page still. */
  mayLook(): boolean;
}

export class Inspector {
  windows: WindowView[] = [];
  #native: NativeView | null = null;
  #lastEvent = 0;
  #looks = 0;
  #nudge = () => {};
  #nativeIsStale = true;

  constructor(
    readonly app: App,
    private readonly host: InspectorHost,
  ) {
    for (const entry of app.timeline()) host.publisher.log(entry);
    app.on("timeline", (entry) => {
      this.#lastEvent = performance.now();
      this.#nativeIsStale ||= NATIVE_KINDS.includes(entry.kind);
      host.publisher.log(entry);
      this.#nudge();
    });
    const hear = (page: Page) => aside(() => this.#hearConsole(page));
    for (const page of [...app.windows(), ...app.webviews()]) hear(page);
    app.on("window", hear).on("webview", hear);
    if (host.pictures) void this.#keepLooking();
  }

  get gone(): string | undefined {
    return contextOfApp(this.app).life.endReason;
  }

  state(): Pick<State, "app" | "windows" | "dialog" | "native"> {
    const { app, gone } = this;
    const open = gone ? undefined : app.pendingDialog();
    const dialog = open ? { ...open } : null;
    const { runtime, picturesAs } = app.info;
    return {
      app: { runtime: `${runtime}, ${picturesAs}`, gone },
      windows: this.windows,
      dialog,
      native: gone ? null : this.#native,
    };
  }

  /** Waits a moment for what a step has set off, such as a dialog, so that a pause shows it. */
  async settle(): Promise<void> {
    const start = performance.now();
    const left = () => Math.min(Math.max(this.#lastEvent, start) + QUIET_MS, start + PATIENCE_MS) - performance.now();
    while (left() > 0) await delay(left());
  }

  /** Has the live picture follow soon. */
  nudge(): void {
    this.#nudge();
  }

  async look(subject = this.host.subject()): Promise<WindowView[]> {
    const look = ++this.#looks;
    const [windows] = await aside(() =>
      Promise.all([viewWindows(this.app, subject, this.host.pictures), this.#nativeIsStale && this.readNative()]),
    );
    // The last picture of an app is more use than none.
    if (look === this.#looks && !this.gone) this.windows = windows;
    this.host.publisher.changed();
    return windows;
  }

  async readNative(): Promise<void> {
    this.#nativeIsStale = false;
    if (!this.app.info.hasAgent) return;
    await atMost(
      PATIENCE_MS,
      aside(() => this.#readNative()),
    ).catch(() => (this.#nativeIsStale = true));
  }

  async #readNative(): Promise<void> {
    const { app, host } = this;
    const [menu, contextMenu, trays, shortcuts, notifications, text, image] = await Promise.all([
      app.menu.items(),
      app.contextMenu()?.items(),
      app
        .trays()
        .then((all) =>
          Promise.all(all.map(async (tray) => ({ id: tray.id, title: await tray.title(), items: await tray.items() }))),
        ),
      app.shortcuts.registered(),
      app.notifications(),
      app.clipboard.readText(),
      app.clipboard.readImage(),
    ]);
    const picture = image ? (host.pictures?.keep(host.pictures.add(image)) ?? "an image") : undefined;
    const clipboard = { text: text ?? undefined, picture };
    this.#native = { menu, contextMenu, trays, shortcuts, notifications: notifications.slice(-20), clipboard };
    host.publisher.changed();
  }

  #hearConsole(page: Page): void {
    const { id } = this.app.browserView(page);
    const seen = new WeakSet<ConsoleMessage>();
    const log = (message: ConsoleMessage) => {
      if (seen.has(message)) return;
      seen.add(message);
      const level = message.type() === "log" ? "" : `${message.type()}: `;
      const text = `Webview ${id}: ${level}${message.text().slice(0, 2000)}`;
      this.host.publisher.log({ time: message.timestamp(), kind: "page", text });
    };
    const hear = (early: ConsoleMessage[]) => {
      early.forEach(log);
      page.on("console", log);
    };
    quietly(page, () => page.consoleMessages()).then(hear, () => {});
  }

  async #keepLooking(): Promise<void> {
    for (let pause = LOOK_MS.least; !this.gone; ) {
      const before = JSON.stringify(this.windows);
      const nudged = new Promise<true>((resolve) => (this.#nudge = () => resolve(true)));
      if (this.host.mayLook()) await this.look();
      await delay(LOOK_MS.least, undefined, { ref: false });
      const busy =
        before !== JSON.stringify(this.windows) || (await Promise.race([nudged, delay(pause, false, { ref: false })]));
      pause = busy ? 0 : Math.min(pause * 2 + LOOK_MS.least, LOOK_MS.most);
    }
  }
}
