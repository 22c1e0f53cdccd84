/** The views of one app on WebKitGTK. With the agent they get the engine's own input, and a script can open more. */
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { Channel } from "../../core/channel.ts";
import { notYet } from "../../core/life.ts";
import type { Launch, Place } from "../../core/runtime.ts";
import { core } from "../../playwright/contract.ts";
import { quietly } from "../../playwright/quietly.ts";
import { crash, takeInput } from "../../playwright/raw-input.ts";
import { connectWebKit } from "../../playwright/webkit.ts";
import { relayDialogs } from "../../playwright/webkit-dialogs.ts";
import { type GtkSettings, OPENS_DEVTOOLS } from "../../protocol/gtk.ts";
import { ViewInput } from "./input.ts";
import { Target } from "./target.ts";
import { openViewTransport } from "./transport.ts";

const LIMIT = `WebKitGTK's inspector cannot do this. Run the test on a CEF build, or with runtime: "headless".`;
const DEVTOOLS =
  "The app asked for its DevTools, which were not opened: on WebKitGTK they would take the driver's connection to the page.";
const NO_AGENT =
  "Without the agent, input on WebKitGTK is made in the page: its events are not trusted, and the engine does not act on them.";

export interface GtkLink {
  channel: Channel;
  settings: GtkSettings;
}

/** Opens the channel to GTK's thread, which connects as the app's process starts. */
export async function linkToGtk({ folder, cleanup }: Place): Promise<GtkLink> {
  const channel = new Channel();
  const socket = await channel.listen(mkdtempSync(join(folder, "g")), cleanup);
  return { channel, settings: { socket, token: channel.token } };
}

export class GtkViews {
  #channel = new Channel();
  /** The views that `newPage` has opened, by their number, and the page of each once it is ready. */
  readonly #blanks = new Map<number, Page | undefined>();

  /** `setUp` gives a page what has been set on `app.context()`. */
  constructor(
    private readonly launch: Pick<Launch, "context">,
    private readonly setUp: (page: Page) => Promise<void>,
    private readonly offer: (page: Page) => void,
  ) {}

  /** Whether a view that is none of the app's has yet to be found. */
  get awaited(): boolean {
    return [...this.#blanks.values()].includes(undefined);
  }

  /** Before the agent is briefed. An app without the agent has no link. */
  listen(link: GtkLink | undefined): void {
    const { context } = this.launch;
    if (!link) return void context.journal.notes.add(NO_AGENT);
    this.#channel = link.channel;
    context.forAgent.gtk = link.settings;
    context.channel.on({
      webviewCommand: (_id, [symbol]) => void (OPENS_DEVTOOLS.includes(symbol) && context.journal.notes.add(DEVTOOLS)),
    });
  }

  /** Playwright removes `artifactsDir` when the connection ends. */
  async connect(port: number, path: string, artifactsDir: string, patience: number): Promise<[Page, Browser]> {
    const [page, browser] = await connectWebKit(await openViewTransport(port, path, patience), artifactsDir, LIMIT);
    try {
      const [view] = await Promise.all([this.#adopt(page), quietly(page, () => relayDialogs(page))]);
      void this.setUp(page).then(() => (this.#blanks.has(view) ? this.#opened(view, page) : this.offer(page)));
    } catch (error) {
      await quietly(browser, () => browser.close());
      throw error;
    }
    return [page, browser];
  }

  async #adopt(page: Page): Promise<number> {
    const { context } = this.launch;
    if (!context.info.hasAgent) return 0;
    const target = new Target(page);
    page.context().newPage = () => this.#newPage();
    // With `desktop: "real"` the X server gives the app's own views their input and the focus.
    const view = await target.whileThere(this.#channel.request("adoptGtkView", target.pageId, !context.desktop));
    if (!view) throw new Error("A view has closed, or has gone on to another site.");
    const stop = this.#channel.on({
      gtkViewCrashed(which) {
        if (which !== view) return;
        crash(page);
        target.didCrash();
      },
    });
    page.once("close", stop);
    if (!core.holds("devices")) context.journal.notes.add(core.loss("devices"));
    else if (!context.desktop || this.#blanks.has(view))
      takeInput(page, new ViewInput(context, this.#channel, view, target));
    return view;
  }

  #newPage(): Promise<Page> {
    const { context } = this.launch;
    return context.step("Open a blank page", async () => {
      const view = await context.life.within("WebKitGTK made no view.", this.#channel.request("openGtkView"));
      this.#blanks.set(view, undefined);
      return context.life.until(() => this.#blanks.get(view) ?? notYet("The blank page did not open."));
    });
  }

  #opened(view: number, page: Page): void {
    this.#blanks.set(view, page);
    page.once("close", () => this.#channel.send("closeGtkView", view));
    this.launch.context.life.changed();
  }
}
