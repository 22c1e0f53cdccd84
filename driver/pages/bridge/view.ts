/** One webview on the bridge. */
import { once } from "node:events";
import type { Browser, Page } from "playwright-core";
import type { Context } from "../../core/context.ts";
import type { Renderer } from "../../core/scene.ts";
import { dialogEndpointIn } from "../../playwright/bridge-sources.ts";
import { quietly } from "../../playwright/quietly.ts";
import { crash, inEachFrame, takeInput } from "../../playwright/raw-input.ts";
import { connectWebKit } from "../../playwright/webkit.ts";
import { withAdditions } from "../../playwright/webkit-calls.ts";
import type { ViewPicture } from "../../protocol/bridge.ts";
import { fieldsOf } from "../../protocol/webview-event.ts";
import { messageOf } from "../../utils/errors.ts";
import { placeOf } from "../layers.ts";
import type { Layer } from "../tags.ts";
import { Bootstrap } from "./bootstrap.ts";
import { RelayedDialogs } from "./dialogs.ts";
import { Documents, MAIN_FRAME } from "./documents.ts";
import { PageInput } from "./input/index.ts";
import { Inspector } from "./inspector.ts";
import { explainBlankLimits, explainLimits, LIMIT } from "./limits.ts";
import type { DialogSpec } from "./page/types.ts";
import { pictureOf, type Subject } from "./pictures.ts";
import { inScope } from "./script.ts";

/** The way to one webview. */
export interface Line {
  /** Runs a script in the top document, and says nothing of how it went. */
  run(script: string): void;
  preload(script: string): Promise<void>;
  shoot(): Promise<ViewPicture>;
}

export class BridgedView {
  readonly #documents: Documents;
  readonly #inspector: Inspector;
  readonly #bootstrap: Bootstrap;
  #url = "";
  /** The last URL that any frame has set out for, the one that the top frame is loading, and its last failure. */
  #asked: string | undefined;
  #loading: string | undefined;
  #failed: string | undefined;
  #renderer: Renderer | undefined;
  #page: Page | undefined;
  #lastBlank = 0;

  constructor(
    private readonly context: Context,
    private readonly id: number,
    private readonly key: string,
    line: Line,
  ) {
    const { scene, info } = context;
    const documents = new Documents(key, line.run);
    this.#documents = documents;
    documents.on("navigated", ({ parent }, url) => {
      if (!parent) this.#url = url;
    });
    const bootstrap = new Bootstrap(documents, async (script) => {
      // With CEF the library would put it in the place of Electrobun's own preload.
      if (this.#renderer && this.#renderer !== "cef") await line.preload(script);
    });
    this.#bootstrap = bootstrap;
    const subject: Subject = {
      shoot: async () => {
        if (this.#renderer === "cef" && process.platform === "darwin")
          throw new Error(`A picture of CEF on macOS: ${LIMIT}`);
        return line.shoot();
      },
      place: (scale) => {
        const webview = scene.webviews.get(id);
        if (!webview || (scene.isMain(webview) && webview.autoResize)) return undefined;
        if (webview.hidden || webview.transparent) throw new Error("The webview is not drawn, so it has no picture.");
        return placeOf({ ...webview, renderer: this.#renderer } as unknown as Layer, scale, info.electrobunVersion)
          .frame;
      },
    };
    this.#inspector = new Inspector(documents, bootstrap, {
      reload: async () => context.channel.send("commandWebview", id, ["webviewReload"]),
      picture: (rect, from) => pictureOf(documents, subject, rect, from),
    });
    const dialogs = new RelayedDialogs(context);
    documents.on("told", (_document, kind, first, file) => {
      if (kind === "unanswered") dialogs.wentOn(first);
      if (kind !== "dialog") return;
      const endpoint = scene.webviews.get(id)?.shown && dialogEndpointIn(bootstrap.source);
      dialogs.open(first as DialogSpec, file, endpoint).catch((error) => context.journal.add("bridge", `${error}`));
    });
  }

  async connect(renderer: Renderer, artifactsDir: string): Promise<[Page, Browser]> {
    this.#renderer = renderer;
    this.#bootstrap.early = renderer === "webview2" && !this.#url;
    const [page, browser] = await connectWebKit(withAdditions(this.#inspector, true), artifactsDir, LIMIT);
    // Playwright tries an action again after any error but a script's.
    const fail = (message: string) => Promise.all(inEachFrame(page, `(() => { throw ${JSON.stringify(message)} })()`));
    takeInput(page, new PageInput(this.#documents, this.context.journal.notes, fail));
    explainLimits(page, renderer !== "cef");
    this.#page = page;
    page.context().newPage = () =>
      this.context.step("Open a blank page", () => this.#openBlank(renderer, artifactsDir));
    this.#inspector.release();
    return [page, browser];
  }

  /** The library can make no webview that the app does not see, so the page is kept in this one's top document. */
  async #openBlank(renderer: Renderer, artifactsDir: string): Promise<Page> {
    const [documents, number] = [this.#documents, ++this.#lastBlank];
    const top = documents.inFrame(MAIN_FRAME);
    const ask = (operation: string, ...args: string[]) => documents.call(top, operation, [`${number}`, ...args]);
    const blank = new BridgedView(this.context, this.id, this.key, {
      run: (script) => void ask("inBlank", JSON.stringify(script), inScope(script)).catch(() => {}),
      preload: async () => {},
      shoot: () => Promise.reject(new Error(`A picture of a page from newPage(): ${LIMIT}`)),
    });
    const hear = (from: unknown, kind: string, ...[to, text]: unknown[]) =>
      from === top && kind === "blank" && to === number && blank.hear(String(text));
    const dropped = (document: unknown) => document === top && blank.close();
    documents.on("told", hear).on("dropped", dropped);
    const [page, browser] = await blank.connect(renderer, `${artifactsDir}-${number}`);
    explainBlankLimits(page);
    page.once("close", () => {
      documents.off("told", hear).off("dropped", dropped);
      ask("closeBlank").catch(() => {});
      quietly(browser, () => browser.close()).catch(() => {});
    });
    const shown = once(blank.#documents, "navigated");
    await this.context.life.within("The blank page did not open.", Promise.all([shown, ask("openBlank")]));
    // Playwright hears of the document in a later turn.
    await new Promise(setImmediate);
    return page;
  }

  /** The process that draws the webview has ended. */
  crashed(): void {
    const { life, scene, journal } = this.context;
    if (life.quitting || life.ended) return;
    if (this.#page && scene.webviews.get(this.id)?.shown) crash(this.#page);
    else journal.fault(`The renderer of webview ${this.id} crashed.`);
    this.#documents.close();
  }

  /** Takes what the script in the webview has posted. */
  hear(text: string): void {
    // Each in a turn of its own, or a navigation would overtake the reply that came just before it.
    setImmediate(() => {
      try {
        this.#documents.hear(text);
      } catch (error) {
        this.context.journal.add("bridge", `Webview ${this.id}: a message could not be read. ${messageOf(error)}`);
      }
    });
  }

  showsHostOf(url: string): boolean {
    return this.#url.split("/")[2] === url.split("/")[2];
  }

  /** Follows the library's events. It frees the URL of a `load-failed` before that can be read. */
  hearLibrary(event: string, detail: string): void {
    if (event === "will-navigate") this.#asked = fieldsOf(detail).url;
    if (event === "load-started") this.#loading = this.#asked;
    if (event === "load-committed") this.#loading = undefined;
    // Otherwise a later load has taken its place.
    if (event !== "load-failed" || !this.#loading || this.#loading !== this.#asked) return;
    this.#failed = this.#loading;
    this.failed(this.#failed, "Document");
  }

  /** Whether this is the top document's URL, whose failure has an event of its own. */
  loads(url: string): boolean {
    return url === this.#loading || url === this.#failed;
  }

  /** For a load whose failure only the library knows of. */
  failed(url: string, type: "Document" | "Other"): void {
    this.#documents.emit("failed", MAIN_FRAME, url, type, 0);
  }

  close(): void {
    this.#inspector.close();
  }
}
