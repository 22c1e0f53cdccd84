import type { BrowserContext, Frame, Locator, Page } from "playwright-core";
import type { Context } from "../core/context.ts";
import { contextsOf } from "../pages/context/index.ts";
import { quietly } from "../playwright/quietly.ts";
import type { ClipboardContent } from "../protocol/shapes.ts";
import { edit } from "./editing.ts";
import { BINDING, joinClipboard } from "./page-clipboard.ts";

const PNG_SIGNATURE = "89504e470d0a1a0a";

/**
 * The app's own clipboard, which the SDK, menu roles, the pages' keys and `navigator.clipboard` share. Pages need no
 * permission for it.
 */
export class Clipboard {
  readonly #context: Context;
  #content: ClipboardContent = {};

  constructor(context: Context) {
    this.#context = context;
    context.channel.on({ clipboardWrite: (content) => this.#set(content) });
    context.channel.answer({ clipboardRead: () => this.#content });
    // A real desktop has one clipboard by itself.
    if (context.desktop || !context.info.hasAgent) return;
    contextsOf(context).onAdopt.push((pages) => this.#join(pages));
    context.scene.onShown.push(({ shown }) => this.#watch(shown.page));
  }

  readText(): Promise<string | null> {
    return this.#context.read("Read the clipboard's text", async () => (await this.#get()).text ?? null);
  }

  /** A PNG. */
  readImage(): Promise<Buffer | null> {
    return this.#context.read("Read the clipboard's image", async () => {
      const { image } = await this.#get();
      return image ? Buffer.from(image, "base64") : null;
    });
  }

  writeText(text: string): Promise<void> {
    return this.#context.read("Write text to the clipboard", () => {
      if (typeof text !== "string") throw new Error(`writeText takes a string, not ${typeof text}.`);
      return this.#put({ text });
    });
  }

  writeImage(png: Uint8Array): Promise<void> {
    return this.#context.read("Write an image to the clipboard", () => {
      const bytes = Buffer.from(png);
      if (bytes.toString("hex", 0, 8) !== PNG_SIGNATURE) throw new Error("writeImage takes the bytes of a PNG.");
      return this.#put({ image: bytes.toString("base64") });
    });
  }

  /** Focuses an element, and pastes the text into it. */
  paste(target: Locator): Promise<void> {
    const context = this.#context;
    return context.hook(`Paste into ${target}`, async () => {
      if (typeof target?.focus !== "function") throw new Error('paste takes a locator, such as page.locator("#note").');
      await context.catchUp();
      await quietly(target.page(), async () => {
        await target.focus({ timeout: context.life.timeout });
        // `:focus` matches nothing in a WebKit window that is not in front.
        if (!(await target.evaluate((element) => element.contains((element.getRootNode() as Document).activeElement))))
          throw new Error(`Nothing can be pasted into ${target}: it does not take the focus.`);
        if (context.desktop) return target.page().keyboard.press("Control+v");
        await target.page().evaluate(edit, ["paste", this.#content.text ?? ""] as [string, string]);
      });
    });
  }

  clear(): Promise<void> {
    return this.#context.read("Clear the clipboard", () => this.#put({}));
  }

  async #get(): Promise<ClipboardContent> {
    return (await this.#context.desktop?.clipboard.read()) ?? this.#content;
  }

  async #put(content: ClipboardContent): Promise<void> {
    this.#set(content);
    await this.#context.desktop?.clipboard.write(content);
  }

  #set(content: ClipboardContent): void {
    this.#content = content;
    this.#context.journal.add("clipboard", content.image ? "An image" : (JSON.stringify(content.text) ?? "Cleared"));
    if (this.#context.desktop) return;
    for (const { shown } of this.#context.scene.shown()) for (const frame of shown.page.frames()) this.#tell(frame);
  }

  async #join(pages: BrowserContext): Promise<void> {
    await pages.exposeBinding(BINDING, (_, written?: Record<string, unknown>) => {
      if (!written) return this.#content;
      const parts = ["text", "html", "image"].filter((name) => typeof written[name] === "string");
      return this.#set(Object.fromEntries(parts.map((name) => [name, written[name]])));
    });
    // The bridge has no init scripts on CEF.
    if (!this.#context.info.bridged) await pages.addInitScript(joinClipboard, [BINDING] as [string]);
  }

  #watch(page: Page): void {
    const { runtime, bridged } = this.#context.info;
    const needsTelling = () => bridged || Object.keys(this.#content).length > 0;
    // A native view may have loaded before the driver came.
    if (runtime === "native" || needsTelling()) for (const frame of page.frames()) this.#tell(frame);
    page.on("framenavigated", (frame) => needsTelling() && this.#tell(frame));
  }

  /** Nothing waits for this: a page may be stopped in an alert, or gone. */
  #tell(frame: Frame): void {
    const told: [string, ClipboardContent] = [BINDING, this.#content];
    quietly(frame, () => frame.evaluate(joinClipboard, told)).catch(() => {});
  }
}
