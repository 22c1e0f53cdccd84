/**
 * Playwright Test hears of a context as it is made and closed, and starts and saves its trace then. It does not hear
 * of one that came with a connection, or not at the right time, so the driver tells it.
 */
import type {
  Browser,
  BrowserContext,
  BrowserContextOptions,
  BrowserType,
  ConnectOverCDPOptions,
  ConnectOverCDPTransport,
} from "playwright-core";
import playwright from "playwright-core";
import { core, serverSide } from "./contract.ts";
import { quietly } from "./quietly.ts";

interface Internals {
  _instrumentation: {
    addListener(listener: object): void;
    removeListener(listener: object): void;
    runBeforeCreateBrowserContext(options: BrowserContextOptions): Promise<void>;
    runAfterCreateBrowserContext(context: BrowserContext): Promise<void>;
    runBeforeCloseBrowserContext(context: BrowserContext): Promise<void>;
  };
  _defaultLaunchOptions?: { tracesDir?: string; slowMo?: number };
}

export const internals = playwright as unknown as Internals;

/** Those that the runner traces from a test's start, and takes screenshots of when it fails. */
const contextsOf = (type: BrowserType) => (type as unknown as { _contexts: Set<BrowserContext> })._contexts;

/** `given` over the context options of the running test's `use`. Outside a test it is `given` alone. */
export async function withTestOptions(given: BrowserContextOptions = {}): Promise<BrowserContextOptions> {
  const options = { ...given };
  if (core.holds("use")) await internals._instrumentation.runBeforeCreateBrowserContext(options);
  return options;
}

/** The `launchOptions` of the running test's `use`, and the runner's folder for traces. */
export const testLaunchOptions = () => internals._defaultLaunchOptions ?? {};

/** Connects, and leaves it to `announce` to tell the runner of the browser's own context. */
export async function connect(
  type: BrowserType,
  transport: ConnectOverCDPTransport,
  options: ConnectOverCDPOptions,
): Promise<Browser> {
  const silent = Object.assign(Object.create(type), { _instrumentation: { runAfterCreateBrowserContext() {} } });
  const told = core.holds("traces");
  const { tracesDir, slowMo } = testLaunchOptions();
  const browser: Browser = await quietly(type, () =>
    (told ? silent : type).connectOverCDP(transport, { ...options, slowMo }),
  );
  delete silent._instrumentation;
  if (told) for (const context of browser.contexts()) contextsOf(type).delete(context);
  if (tracesDir && core.holds("live")) traceInto(browser, tracesDir);
  return browser;
}

/** UI mode reads a running test's trace from the runner's own folder. */
export function traceInto(browser: Browser, tracesDir: string): void {
  Object.assign(serverSide<{ options: object }>(browser).options, { tracesDir });
  Object.assign((browser as unknown as { _options: object })._options, { tracesDir });
  for (const tracing of browser.contexts().flatMap((context) => [context.tracing, context.request.tracing])) {
    Object.assign(tracing, { _tracesDir: tracesDir });
    Object.assign(serverSide<object>(tracing), { _precreatedTracesDir: tracesDir });
  }
}

/** For a browser whose own context gets no page. `--debug=cli` would attach to that one, since it is the first. */
export function hideOwnContext(browser: Browser): void {
  if (core.holds("live")) serverSide<{ _defaultContext: unknown }>(browser)._defaultContext = null;
}

/** The contexts that the runner has been told of, and the saving of each once it has begun. */
const announced = new WeakMap<BrowserContext, Promise<void> | undefined>();

/** Starts the test's trace of a context that `connect` gave. */
export async function announce(context: BrowserContext): Promise<void> {
  if (!core.holds("traces")) return;
  contextsOf((context.browser() as Browser).browserType()).add(context);
  announced.set(context, undefined);
  await quietly(context, () => internals._instrumentation.runAfterCreateBrowserContext(context));
}

/** Lets the runner save the trace, and the screenshots and snapshot of a failed test, while the pages are there. */
export function saveArtifacts(context: BrowserContext): Promise<void> {
  const save = () => internals._instrumentation.runBeforeCloseBrowserContext(context);
  return quietly(context, async () => void (core.holds("traces") && (await save()))).catch(() => {});
}

/** Call it before the connection of an announced context ends, which takes the trace with it. */
export async function beforeDisconnect(browser: Browser): Promise<void> {
  for (const context of browser.contexts().filter((context) => announced.has(context))) {
    announced.set(context, announced.get(context) ?? saveArtifacts(context));
    await announced.get(context);
  }
}
