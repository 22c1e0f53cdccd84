/**
 * Playwright Test hears of a context as it is made and closed, and starts and saves its trace then. It does not hear
 * of one that came with a connection, or not at the right time, so the driver tells it.
 */
import {
  type Browser,
  type BrowserContext,
  type BrowserContextOptions,
  type BrowserType,
  type ConnectOverCDPOptions,
  type ConnectOverCDPTransport,
  chromium,
} from "playwright-core";
import { changedPlaywright, needsInSource, serverSide } from "./internals.ts";
import { quietly } from "./quietly.ts";

interface Internals {
  _instrumentation: {
    runBeforeCreateBrowserContext(options: BrowserContextOptions): Promise<void>;
    runAfterCreateBrowserContext(context: BrowserContext): Promise<void>;
    runBeforeCloseBrowserContext(context: BrowserContext): Promise<void>;
  };
  _playwright: { _defaultLaunchOptions?: { tracesDir?: string; slowMo?: number } };
  _browserFromConnectResult(result: { browser: unknown }): Promise<Browser>;
  _contexts: Set<BrowserContext>;
}

const CANNOT = "have an app's pages traced and configured";

function internals(type: BrowserType = chromium): Internals {
  const found = type as unknown as Internals;
  const hooks = ["runBeforeCreate", "runAfterCreate", "runBeforeClose"].map((when) => `.${when}BrowserContext(`);
  needsInSource(CANNOT, ...hooks, "._defaultLaunchOptions", "._precreatedTracesDir");
  if (found._instrumentation && found._playwright && found._contexts && "_browserFromConnectResult" in found)
    return found;
  throw changedPlaywright(CANNOT);
}

/** `given` over the context options of the running test's `use`. Outside a test it is `given` alone. */
export async function withTestOptions(given: BrowserContextOptions = {}): Promise<BrowserContextOptions> {
  const options = { ...given };
  await internals()._instrumentation.runBeforeCreateBrowserContext(options);
  return options;
}

/** Connects, and leaves it to `announce` to tell the runner of the browser's own context. */
export async function connect(
  type: BrowserType,
  transport: ConnectOverCDPTransport,
  options: ConnectOverCDPOptions,
): Promise<Browser> {
  const original = internals(type);
  const silent: BrowserType = Object.create(type, {
    _browserFromConnectResult: {
      value: ({ browser }: { browser: unknown }) => original._browserFromConnectResult({ browser }),
    },
  });
  const browser = await quietly(type, () => silent.connectOverCDP(transport, options));
  // UI mode reads a running test's trace from the runner's own folder.
  const { tracesDir, slowMo } = original._playwright._defaultLaunchOptions ?? {};
  const server = serverSide<{ options: object }>(browser, CANNOT, ({ options }) => options);
  Object.assign(server.options, tracesDir && { tracesDir }, { slowMo });
  Object.assign((browser as unknown as { _options: object })._options, { tracesDir });
  for (const context of browser.contexts()) {
    original._contexts.delete(context);
    for (const tracing of tracesDir ? [context.tracing, context.request.tracing] : []) {
      Object.assign(tracing, { _tracesDir: tracesDir });
      Object.assign(serverSide<object>(tracing, CANNOT, Boolean), { _precreatedTracesDir: tracesDir });
    }
  }
  return browser;
}

/** For a browser whose own context gets no page. `--debug=cli` would attach to that one, since it is the first. */
export function hideOwnContext(browser: Browser): void {
  serverSide<{ _defaultContext: unknown }>(browser, CANNOT, (found) => found._defaultContext)._defaultContext = null;
}

/** The contexts that the runner has been told of, and the saving of each once it has begun. */
const announced = new WeakMap<BrowserContext, Promise<void> | undefined>();

/** Starts the test's trace of a context that `connect` gave. */
export async function announce(context: BrowserContext): Promise<void> {
  const { _contexts, _instrumentation } = internals(context.browser()?.browserType());
  _contexts.add(context);
  announced.set(context, undefined);
  await quietly(context, () => _instrumentation.runAfterCreateBrowserContext(context));
}

/** Lets the runner save the trace, and the screenshots and snapshot of a failed test, while the pages are there. */
export function saveArtifacts(context: BrowserContext): Promise<void> {
  const save = () => internals()._instrumentation.runBeforeCloseBrowserContext(context);
  return quietly(context, save).catch(() => {});
}

/** Call it before the connection of an announced context ends, which takes the trace with it. */
export async function beforeDisconnect(browser: Browser): Promise<void> {
  for (const context of browser.contexts().filter((context) => announced.has(context))) {
    announced.set(context, announced.get(context) ?? saveArtifacts(context));
    await announced.get(context);
  }
}
