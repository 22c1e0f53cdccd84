/** The dialogs that open on the app's display, as they are on the screen. */

import type { ShownDialog } from "../core/desktop.ts";
import { notYet } from "../core/life.ts";
import { Picture } from "../image/picture.ts";
import type { MessageBoxSpec, OpenDialogSpec } from "../protocol/shapes.ts";
import { messageOf } from "../utils/errors.ts";
import type { Accessibility, Control } from "./accessible.ts";
import { FileChooser } from "./file-chooser.ts";
import type { Seat } from "./seat.ts";
import type { TopWindow } from "./x-server.ts";

/** GTK names a message box after its type. */
const TYPES: Record<string, string> = { Information: "info", Warning: "warning", Error: "error", Question: "question" };
const ROLES = ["alert", "dialog", "file chooser"];
/** A busy machine may take long to show a dialog, and nobody has given this wait a limit. */
const READING_MS = 30_000;

export class ScreenDialogs {
  onOpen = (_dialog: ShownDialog) => {};
  /** The call into the library that has not returned. */
  #call: { spec: MessageBoxSpec | OpenDialogSpec; seen: boolean } | undefined;
  /** The one that scripts have, or are about to get. */
  #current: { id: number; close(): void } | undefined;
  #looking = Promise.resolve();
  readonly #unreadable = new Set<number>();

  constructor(
    private readonly seat: Seat,
    private readonly controls: Accessibility,
  ) {
    const { channel, journal, life } = seat.context;
    channel.answer({
      libraryDialog: async (spec) => {
        if (!spec && this.#call?.seen === false && !seat.context.life.quitting)
          journal.fault("The app asked for a dialog, and the native library returned without showing one.");
        this.#call = spec ? { spec, seen: false } : undefined;
        // The app may open the next one at once, and X may give it the same id.
        if (!spec) await seat.soon(READING_MS, () => this.#look().then(() => !this.#current));
      },
    });
    life.obstacles.push(() =>
      this.#call && !seat.context.scene.dialog ? "The app is in a dialog that the driver has not found." : undefined,
    );
    seat.x.onChange = () => void this.#look();
  }

  #look(): Promise<void> {
    const look = async () => {
      const dialogs = (await this.seat.x.windows()).filter(({ id, isDialog }) => isDialog && !this.#unreadable.has(id));
      if (dialogs.some(({ id }) => id === this.#current?.id)) return;
      this.#current?.close();
      this.#current = undefined;
      if (dialogs[0]) this.#open(dialogs[0]);
    };
    // The end of the X server is reported by whoever started it.
    this.#looking = this.#looking.then(look).catch(() => {});
    return this.#looking;
  }

  #open(window: TopWindow): void {
    const { journal, life } = this.seat.context;
    let isOpen = true;
    const closed = new Promise<void>((resolve) => {
      const close = () => {
        isOpen = false;
        resolve();
      };
      this.#current = { id: window.id, close };
    });
    if (this.#call) this.#call.seen = true;
    const read = () => (isOpen ? this.#read(window, closed) : undefined);
    this.seat.until(read, READING_MS).then(
      (dialog) => dialog && isOpen && this.onOpen(dialog),
      (error) => {
        if (life.ended) return;
        journal.fault(`The dialog "${window.title}" is on the screen, and cannot be read. ${messageOf(error)}`);
        this.#unreadable.add(window.id);
        void this.#look();
      },
    );
  }

  async #read(window: TopWindow, closed: Promise<void>): Promise<ShownDialog> {
    const { seat, controls } = this;
    const asked = this.#call?.spec;
    const dialog =
      (await controls.windows()).find(({ role, is }) => ROLES.includes(role) && is("showing")) ??
      notYet("It has no controls on AT-SPI, as GTK's dialogs have.");
    const closing = async (action: Promise<void>) => {
      await Promise.race([action, closed]);
      await seat.context.life.within(`The dialog "${window.title}" stayed open.`, closed);
    };
    const chooser = new FileChooser(seat, controls, window, dialog);
    const inside = dialog.role === "file chooser" ? [] : await controls.inside(dialog);
    const showing = (role: string) => inside.filter((control) => control.role === role && control.is("showing"));
    const buttons = showing("push button");
    const spec =
      dialog.role === "file chooser"
        ? await chooser.describe(asked?.kind === "open" ? asked : undefined)
        : messageBox(window, dialog, showing("label"), buttons, asked?.kind === "message" ? asked : undefined);
    return {
      spec,
      closed,
      press: (index) => closing(controls.press(buttons[index] as Control)),
      choose: (paths) => closing(chooser.choose(paths, spec as OpenDialogSpec)),
      dismiss: () => closing(this.#escape(window)),
      picture: async () => {
        const pixels = await seat.x.pixelsOf(window.id);
        return new Picture(pixels, async () => pixels);
      },
    };
  }

  async #escape(window: TopWindow): Promise<void> {
    await this.seat.activate(window);
    this.seat.x.press("escape");
  }
}

/** Which button Escape stands for is not on the screen. */
function messageBox(
  { title }: TopWindow,
  dialog: Control,
  labels: Control[],
  controls: Control[],
  asked: MessageBoxSpec | undefined,
): MessageBoxSpec {
  const [message = "", ...details] = labels.map(({ name }) => name);
  const buttons = controls.map(({ name }) => name);
  const isPrompt = !asked && String(buttons) === "Allow,Block";
  return {
    kind: "message",
    type: isPrompt ? "permission" : (TYPES[dialog.name] ?? ""),
    title,
    message,
    detail: details.join("\n"),
    buttons,
    defaultId: controls.findIndex(({ is }) => is("default")),
    cancelId: isPrompt ? 1 : (asked?.cancelId ?? -1),
  };
}
