/** The X server's clipboard, read and written by xclip as by any other program. */
import { execFile } from "node:child_process";
import { notYet } from "../core/life.ts";
import type { Cleanup } from "../host/cleanup.ts";
import { Child } from "../host/process.ts";
import type { ClipboardContent } from "../protocol/shapes.ts";
import type { Seat } from "./seat.ts";

const [TEXT, IMAGE] = ["UTF8_STRING", "image/png"];

export class XClipboard {
  constructor(
    private readonly seat: Seat,
    private readonly env: NodeJS.ProcessEnv,
    private readonly cleanup: Cleanup,
  ) {}

  async read(): Promise<ClipboardContent> {
    // xclip answers with what it has, whatever is asked for.
    const offered = String(await this.#fetch("TARGETS")).split("\n");
    const [text, image] = await Promise.all(
      [TEXT, IMAGE].map((target) => (offered.includes(target) ? this.#fetch(target) : null)),
    );
    return { text: text?.toString(), image: image?.toString("base64") };
  }

  /** In X the program that has copied keeps the content, so this one runs until another copies. */
  async write({ text, image }: ClipboardContent): Promise<void> {
    const { seat } = this;
    await seat.x.clearClipboard();
    if (text === undefined && image === undefined) return;
    const args = ["-selection", "clipboard", "-quiet", "-target", image ? IMAGE : TEXT];
    const owner = new Child("xclip", args, { env: this.env, stdio: "pipe" });
    this.cleanup.add(() => owner.kill());
    owner.process.stdin?.on("error", () => {}).end(image ? Buffer.from(image, "base64") : text);
    await seat.until(async () => (await seat.x.clipboardOwner()) || notYet(`xclip took no clipboard.${owner.tail()}`));
  }

  async #fetch(target: string): Promise<Buffer | null> {
    const abort = new AbortController();
    const options = { env: this.env, encoding: "buffer", maxBuffer: Infinity, signal: abort.signal } as const;
    const content = new Promise<Buffer | null>((resolve, reject) =>
      execFile("xclip", ["-selection", "clipboard", "-out", "-target", target], options, (error, output, said) => {
        if (error && !/not available|no owner/i.test(String(said))) reject(error);
        else resolve(error ? null : output);
      }),
    );
    const failure = "The program that has the clipboard does not hand it over.";
    return this.seat.context.life.within(failure, content).finally(() => abort.abort());
  }
}
