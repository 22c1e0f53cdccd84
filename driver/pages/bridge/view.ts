/** One webview on the bridge. */
import type { Browser, Page } from "playwright-core";
import type { Context } from "../../core/context.ts";
import type { Renderer } from "../../core/scene.ts";
import { dialogEndpointIn } from "../../playwright/bridge-sources.ts";
import { connectWebKit } from "../../playwright/webkit.ts";
import { withAdditions } from "../../playwright/webkit-calls.ts";
import type { ViewPicture } from "../../protocol/bridge.ts";
import { messageOf } from "../../utils/errors.ts";
import { placeOf } from "../layers.ts";
import type { Layer } from "../tags.ts";
import { Bootstrap } from "./bootstrap.ts";
import { RelayedDialogs } from "./dialogs.ts";
import { Documents, MAIN_FRAME } from "./documents.ts";
import { Inspector } from "./inspector.ts";
import { explainLimits, LIMIT } from "./limits.ts";
import type { DialogSpec } from "./page/types.ts";
import { pictureOf, type Subject } from "./pictures.ts";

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

  constructor(
    private readonly context: Context,
    private readonly id: number,
    key: string,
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
    const [page, browser] = await connectWebKit(withAdditions(this.#inspector), artifactsDir, LIMIT);
    explainLimits(page, renderer !== "cef");
    this.#inspector.release();
    return [page, browser];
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
    if (event === "will-navigate") this.#asked = /"url":"(.*?)"/.exec(detail)?.[1];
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
