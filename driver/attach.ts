import { App } from "./app.ts";
import { type AppInfo, Context } from "./core/context.ts";
import { notYet } from "./core/life.ts";
import { Lifecycle } from "./hooks/lifecycle.ts";
import { Cleanup } from "./host/cleanup.ts";
import { temporaryFolder } from "./host/files.ts";
import { quietly } from "./playwright/quietly.ts";
import { connectChromium, devToolsPath } from "./renderers/chromium.ts";
import { pagesWithoutAgent } from "./renderers/without-agent.ts";
import { checkEach, milliseconds, portNumber } from "./utils/checks.ts";
import { messageOf, SetupError, TimeoutError } from "./utils/errors.ts";
import { step } from "./utils/steps.ts";

export interface AttachOptions {
  /** The DevTools port of a running CEF app on this machine. */
  port: number;
  /** Milliseconds to wait for an app that is still starting. Without it, a closed port is an error at once. */
  timeout?: number;
}

/** How long the pages of an open port may take to show a webview id, by default. */
const PAGES_MS = 10_000;
/** How long a page that has loaded with no id may take to turn into one that has. */
const FOREIGN_MS = 1500;

const INFO: AppInfo = {
  runtime: "native",
  electrobunVersion: "unknown",
  renderers: ["cef"],
  defaultRenderer: "cef",
  picturesAs: "cef",
  hasAgent: false,
};

const HOW_TO_GET_AGENT = "An attached app has none. Start the app with electrobun.launch() to get it.";
const HOW_TO_OPEN_PORT =
  `Start an app that is built with CEF, with chromiumFlags: { "remote-debugging-port": "PORT" } in its config or, ` +
  `in Electrobun 2.x, with ELECTROBUN_CEF_REMOTE_DEBUGGING_PORT set.`;

function checkOptions(options: AttachOptions): void {
  if (options?.port === undefined) throw new SetupError('attach needs "port": a port number.');
  checkEach("attach", options, { port: portNumber, timeout: milliseconds });
}

async function findEndpoint({ life }: Context, { port, timeout }: AttachOptions): Promise<string> {
  const closed = `Nothing listens on port ${port}. ${HOW_TO_OPEN_PORT}`;
  const probe = async () => {
    const path = await devToolsPath(port).catch((error) => {
      if (error.code !== "ECONNREFUSED") return undefined;
      if (timeout === undefined) throw new SetupError(closed);
      return notYet(closed);
    });
    if (!path) throw new SetupError(`What listens on port ${port} is not CEF's DevTools. ${HOW_TO_OPEN_PORT}`);
    return path;
  };
  return life.until(probe, { timeout, poll: 50 });
}

async function join(context: Context, lifecycle: Lifecycle, cleanup: Cleanup, options: AttachOptions): Promise<void> {
  const { port, timeout } = options;
  const { life, scene } = context;
  const path = await findEndpoint(context, options);
  const pages = pagesWithoutAgent(context);
  const artifactsDir = temporaryFolder(cleanup);
  const connecting = connectChromium({ port, path, artifactsDir, onPage: (page) => void pages.offer(page, "cef") });
  // Closing a browser that Playwright has only connected to ends the connection, and nothing else.
  const disconnect = () => connecting.then((browser) => quietly(browser, () => browser.close()));
  const wait = { timeout: timeout ?? PAGES_MS, poll: 50 };
  const browser = await life
    .within(`Port ${port} did not answer as DevTools does.`, connecting, wait)
    .catch((error) => {
      disconnect().catch(() => {});
      throw error;
    });
  cleanup.add(disconnect);
  browser.once("disconnected", () => lifecycle.abandon("The app has ended, or has closed its DevTools port.", false));

  const targets = await quietly(browser, async () => (await browser.newBrowserCDPSession()).send("Target.getTargets"));
  const open = targets.targetInfos.filter(({ type }) => type === "page").length;
  const began = Date.now();
  await life.until(() => {
    const waiting = [...pages.waiting];
    const overdue = Date.now() - began > FOREIGN_MS;
    const foreign = waiting.filter(({ identity }) => identity && identity.id === undefined && !identity.loading);
    // The windows that are open now are there when this returns, but one that is stuck does not hold up the rest.
    if (scene.webviews.size > 0 && (overdue || scene.webviews.size + foreign.length >= open)) return;
    if (timeout === undefined && overdue && foreign.length > 0 && foreign.length === waiting.length) {
      const urls = foreign.map(({ page }) => page.url()).join(", ");
      throw new SetupError(
        `Port ${port} is a browser, but not an Electrobun app: no page of it (${urls}) is a webview.`,
      );
    }
    notYet(`Port ${port} is a browser that shows no Electrobun window.`);
  }, wait);
}

/** Joins a running CEF app. Closing the result detaches, and leaves the app running. */
export function attach(options: AttachOptions): Promise<App> {
  return step("Attach to the app", async () => {
    checkOptions(options);
    const cleanup = new Cleanup();
    const context = new Context({ ...INFO }, HOW_TO_GET_AGENT);
    const lifecycle = new Lifecycle(context, cleanup);
    const app = new App(context, lifecycle);
    try {
      await join(context, lifecycle, cleanup, options);
      return app;
    } catch (error) {
      await lifecycle.close();
      if (error instanceof SetupError) throw error;
      throw new SetupError(
        error instanceof TimeoutError ? error.message : `Could not attach to port ${options.port}: ${messageOf(error)}`,
      );
    }
  });
}
