import type { Locator } from "playwright-core";
import type { Context } from "../core/context.ts";
import { quietly } from "../playwright/quietly.ts";
import type { ClipboardContent } from "../protocol/shapes.ts";
import { edit } from "./editing.ts";

const PNG_SIGNATURE = "89504e470d0a1a0a";

/** The app's own clipboard. The user's is neither read nor changed. */
export class Clipboard {
  readonly #context: Context;
  #content: ClipboardContent = {};

  constructor(context: Context) {
    this.#context = context;
    context.channel.on({ clipboardWrite: (content) => this.#set(content) });
    context.channel.answer({ clipboardRead: () => this.#content });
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

  /** Pastes the text into an element. Unless the desktop is real, Ctrl+V pastes from the renderer's clipboard, which is another. */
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
  }
}
