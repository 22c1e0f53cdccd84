import { App } from "./app.ts";
import { type AppInfo, Context } from "./core/context.ts";
import { type Life, notYet } from "./core/life.ts";
import { Lifecycle } from "./hooks/lifecycle.ts";
import { Cleanup } from "./host/cleanup.ts";
import { temporaryFolder } from "./host/files.ts";
import { DEV_PORTS, findEndpoints } from "./pages/chromium/discovery.ts";
import { connectChromium, devToolsPath } from "./pages/chromium/index.ts";
import { pagesWithoutAgent } from "./pages/without-agent.ts";
import { quietly } from "./playwright/quietly.ts";
import { checkEach, milliseconds, portNumber } from "./utils/checks.ts";
import { messageOf, SetupError, TimeoutError } from "./utils/errors.ts";
import { show } from "./utils/matching.ts";
import { step } from "./utils/steps.ts";

export interface AttachOptions {
  /** The DevTools port of a running CEF app on this machine. By default that of the one app on 9222 to 9232. */
  port?: number;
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

type Target = AttachOptions & { port: number };

/** The port of the only app among `ports`. */
export function findDevApp(life: Life, ports: number[], timeout?: number): Promise<number> {
  const probe = async () => {
    const endpoints = await findEndpoints(ports);
    const apps = endpoints.filter(({ webviews }) => webviews.length > 0);
    if (apps.length > 1) {
      const lines = apps.map(({ port, webviews: [first] }) => `\n  ${port}: ${show(first?.title)} (${first?.url})`);
      throw new SetupError(`${apps.length} Electrobun apps are running. Name one with "port":${lines.join("")}`);
    }
    if (apps[0]) return apps[0].port;
    const others = endpoints.map(({ port }) => ` Port ${port} is a browser that shows no Electrobun window.`).join("");
    const none = `No Electrobun app answers on the ports ${ports[0]} to ${ports.at(-1)}.${others} ${HOW_TO_OPEN_PORT}`;
    if (timeout === undefined) throw new SetupError(none);
    return notYet(none);
  };
  // Without a timeout there is one look, which has limits of its own.
  return life.until(probe, { timeout: timeout ?? 0, poll: 200 });
}

async function findEndpoint({ life }: Context, { port, timeout }: Target): Promise<string> {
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

async function join(context: Context, lifecycle: Lifecycle, cleanup: Cleanup, options: Target): Promise<void> {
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
export function attach(options: AttachOptions = {}): Promise<App> {
  return step("Attach to the app", async () => {
    checkEach("attach", options, { port: portNumber, timeout: milliseconds });
    const cleanup = new Cleanup();
    const context = new Context({ ...INFO }, HOW_TO_GET_AGENT);
    const lifecycle = new Lifecycle(context, cleanup);
    const app = new App(context, lifecycle);
    let port = options.port;
    try {
      port ??= await findDevApp(context.life, DEV_PORTS, options.timeout);
      await join(context, lifecycle, cleanup, { ...options, port });
      return app;
    } catch (error) {
      await lifecycle.close();
      if (error instanceof SetupError) throw error;
      throw new SetupError(
        error instanceof TimeoutError ? error.message : `Could not attach to port ${port}: ${messageOf(error)}`,
      );
    }
  });
}
