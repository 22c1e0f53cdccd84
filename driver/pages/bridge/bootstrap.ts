/** Playwright's bootstrap script: its own helpers, and after them the init scripts. */
import { rerouted } from "../../playwright/bridge-sources.ts";
import type { Document, Documents } from "./documents.ts";
import { ascii, ENTRY } from "./script.ts";

/** Marks a window that has had the script. An iframe's first document keeps the blank one's. */
const HAD = 'window[Symbol.for("electrobun-driver.bootstrap")]';

export class Bootstrap {
  source = "";
  /** The library can add a script to a webview, and cannot take one away. So each is given only what is new. */
  readonly #given: string[] = [];
  /** Whether the library would drop a preload now, as WebView2 does before the webview is ready. */
  early = false;

  constructor(
    private readonly documents: Documents,
    private readonly preload: (script: string) => Promise<void>,
  ) {
    documents.on("navigated", (document) => {
      this.early = false;
      this.#give().catch(() => {});
      this.#catchUp(document);
    });
  }

  async set(source: string): Promise<void> {
    const isFirst = !this.source;
    this.source = source;
    if (isFirst) for (const document of this.documents.all()) this.#catchUp(document);
    await this.#give();
  }

  async #give(): Promise<void> {
    if (this.early) return;
    const added = this.#given.reduce((rest, part) => rest.replace(part, ""), this.source);
    if (!/[^;\s]/.test(added)) return;
    this.#given.push(added);
    await this.preload(ascii(`${HAD} = true;\n${rerouted(added, ENTRY)}`));
  }

  /** For a document that began before the library had the script, or in which the library runs none. */
  #catchUp(document: Document): void {
    if (!this.source) return;
    const run = `() => { if (!${HAD}) { ${HAD} = true;\n${rerouted(this.source, ENTRY)}\n} }`;
    this.documents.call(document, "call", [run, "[]", "{}"]).catch(() => {});
  }
}
