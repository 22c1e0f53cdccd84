/** A script that uses each part of contract.ts on a stand-in browser, and looks at what comes of it. */
import { deepEqual, equal, ok } from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { createContext, runInContext } from "node:vm";
import { type BrowserContext, chromium, webkit } from "playwright-core";
import { dialogEndpointIn, INPUT_MARK, rerouted, textsIn } from "./bridge-sources.ts";
import { imposeOptions } from "./context-options.ts";
import { type CorePart, serverSide } from "./contract.ts";
import { ownUrlChanger } from "./own-url.ts";
import { probe } from "./probing.ts";
import { quietly } from "./quietly.ts";
import { crash, type Devices, inEachFrame, takeInput } from "./raw-input.ts";
import { hasRouteFor } from "./routes.ts";
import { announce, connect, hideOwnContext, internals, saveArtifacts, traceInto, withTestOptions } from "./runner.ts";
import { gateInput, type Input, pingerOf } from "./server-page.ts";
import { PAGE_URL, StandIn } from "./stand-ins.ts";
import { countViewsOrigins, restoreScript, saveFromOpenPages } from "./storage.ts";
import type { Delegate } from "./webkit-boxes.ts";
import { openDialog } from "./webkit-dialogs.ts";
import { type Frame, supplyScreencast } from "./webkit-frames.ts";

const ignore = () => {};

/** What a test runner would hear during `run`. */
async function heardIn(run: () => Promise<unknown>): Promise<string[]> {
  const heard: string[] = [];
  const listener = new Proxy({}, { get: (_, name) => () => void heard.push(String(name)) });
  internals._instrumentation.addListener(listener);
  await run().finally(() => internals._instrumentation.removeListener(listener));
  return heard.filter((name) => name.startsWith("run"));
}

const PROBES: Record<CorePart, () => Promise<unknown>> = {
  async quiet() {
    const logged: unknown[] = [];
    const logger = { isEnabled: () => true, log: (_name: string, _level: string, text: unknown) => logged.push(text) };
    const context = await (await chromium.connectOverCDP(new StandIn())).newContext({ logger });
    logged.length = 0;
    equal(await quietly(context, () => context.clearPermissions().then(() => 1)), 1);
    deepEqual(logged, []);
  },

  async use() {
    const browser = await chromium.connectOverCDP(new StandIn());
    deepEqual(await heardIn(withTestOptions), (await heardIn(() => browser.newContext())).slice(0, 1));
  },

  async traces() {
    const browser = await chromium.connectOverCDP(new StandIn());
    const usual = await heardIn(async () => (await browser.newContext()).close());
    let context = {} as BrowserContext;
    const early = await heardIn(async () => {
      context = (await connect(chromium, new StandIn(), {})).contexts()[0] as BrowserContext;
    });
    deepEqual(early, []);
    const told = await heardIn(() => announce(context).then(() => saveArtifacts(context)));
    deepEqual(told, usual.filter((name) => name.includes("BrowserContext")).slice(1));
  },

  async live() {
    const tracesDir = resolve("traces");
    const browser = await chromium.connectOverCDP(new StandIn());
    traceInto(browser, tracesDir);
    const { tracing } = browser.contexts()[0] as BrowserContext;
    await tracing.start();
    await tracing.stopChunk({ path: "trace.zip" });
    ok(existsSync(tracesDir) && readdirSync(tracesDir).length > 0, "A trace is not written to the runner's folder.");
    const server = serverSide<object>(browser);
    hideOwnContext(browser);
    ok(!Object.values(server).includes(serverSide(browser.contexts()[0] as object)), "Its own context stays in sight.");
  },

  async options() {
    const browser = new StandIn();
    const options = { colorScheme: "dark", userAgent: "Probe" } as const;
    await browser.page((context) => imposeOptions(context, options, Object.keys(options)));
    const view = new StandIn(webkit);
    await imposeOptions((await view.page()).context(), options, Object.keys(options));
    for (const { calls } of [browser, view])
      for (const value of [/"dark"/i, /"Probe"/])
        ok(value.test(JSON.stringify(calls)), `${value} has not reached the browser.`);
  },

  async reach() {
    const page = await new StandIn().page();
    const inputs: Input[] = [];
    gateInput(page, async (input) => {
      input.log("A line.");
      inputs.push(await input.race(Promise.resolve(input)));
      throw new Error("Held back.");
    });
    equal(await page.mouse.click(3, 4).then(() => "The input has gone through.", ignore), undefined);
    deepEqual(
      inputs.map(({ method, point }) => [method, point]),
      [["mouseClick", { x: 3, y: 4 }]],
    );
  },

  async pulse() {
    const browser = new StandIn();
    const page = await browser.page();
    const before = browser.calls.length;
    await pingerOf(page)();
    ok(browser.calls.length > before, "The page is not asked.");
  },

  async url() {
    const browser = new StandIn();
    await (await browser.page()).locator("a").count().catch(ignore);
    const change = ownUrlChanger(".slice()");
    ok(
      browser.sent("Runtime.evaluate").some(({ expression = "" }) => change(expression)),
      "No script reads the URL.",
    );
  },

  async routes() {
    const page = await new StandIn().page();
    await page.route("**/a.js", ignore);
    deepEqual([hasRouteFor(page, "views://main/a.js"), hasRouteFor(page, PAGE_URL)], [true, false]);
  },

  async storage() {
    const page = await new StandIn(webkit).page();
    const missed: string[] = [];
    const cookie = { name: "a", value: "b", domain: "c", path: "/", expires: -1, httpOnly: false, secure: false };
    countViewsOrigins(page.context());
    saveFromOpenPages(
      page.context(),
      (origins) => missed.push(...origins),
      async () => [{ ...cookie, sameSite: "Lax" }],
    );
    const { cookies } = await page.context().storageState();
    deepEqual([cookies[0]?.name, missed], ["a", ["views://main"]]);
    const script = await restoreScript(page.context(), { origin: "views://probe", localStorage: [] });
    ok(script.includes("views://probe"), "No script restores an origin.");
  },

  async devices() {
    const page = await new StandIn().page();
    const got: unknown[][] = [];
    const record =
      (_: object, name: string) =>
      async (...args: unknown[]) =>
        void got.push([name, args[0]]);
    takeInput(page, new Proxy({}, { get: record }) as Devices);
    await page.mouse.click(3, 4);
    await page.mouse.wheel(0, 1);
    await page.keyboard.down("a");
    await page.keyboard.insertText("b");
    deepEqual(
      got.map(([name]) => name),
      ["click", "wheel", "key", "insertText"],
    );
    deepEqual([got[0]?.[1], Object(got[2]?.[1]).code], [{ x: 3, y: 4 }, "KeyA"]);
    await Promise.all(inEachFrame(page, "0"));
  },

  async renderer() {
    const page = await new StandIn(webkit).page();
    const crashed = page.waitForEvent("crash");
    crash(page);
    await crashed;
  },

  async boxes() {
    const { delegate } = serverSide<{ delegate: Delegate }>(await new StandIn(webkit).page());
    // Playwright's own methods take such a handle, and give what the driver's give.
    const quads = [[{ x: 1, y: 2 }]];
    const handleOf = (result: unknown) =>
      ({ _frame: { parentFrame: () => null }, evaluateInUtility: async () => result }) as never;
    deepEqual(await delegate.getContentQuads(handleOf(quads)), quads);
    deepEqual(await delegate.scrollRectIntoViewIfNeeded(handleOf("done")), "done");
    ok(delegate.getFrameElement, "A frame's element cannot be found.");
    ok("adoptElementHandle" in delegate, "A frame cannot take another's element.");
  },

  async film() {
    const page = await new StandIn(webkit).page();
    let [show, stopped] = [(_frame: Frame): unknown => undefined, false];
    supplyScreencast(page, (_page, onFrame) => {
      show = onFrame;
      return () => (stopped = true);
    });
    const frames: string[] = [];
    await page.screencast.start({ onFrame: ({ data }) => void frames.push(String(data)) });
    await show({ buffer: Buffer.from("A frame"), viewportWidth: 1, viewportHeight: 1, frameSwapWallTime: Date.now() });
    await page.screencast.stop();
    deepEqual([frames, stopped], [["A frame"], true]);
  },

  async dialogs() {
    const page = await new StandIn(webkit).page();
    page.on("dialog", (dialog) => void (dialog.type() === "beforeunload" ? dialog.accept() : dialog.dismiss()));
    equal((await openDialog(page, { type: "beforeunload", message: "" })).accept, true);
  },

  async events() {
    const view = new StandIn(webkit);
    await view.page();
    const events: object[] = [];
    const body = { dispatchEvent: (event: object) => events.push(event) };
    const realm = createContext({ setTimeout, document: { body }, KeyboardEvent: class {} });
    const script = view.sent("Runtime.evaluate").find(({ expression }) => expression?.includes("__pwWebViewInput ="));
    const input = runInContext(`window = globalThis; ${script?.expression}; __pwWebViewInput`, realm);
    equal(typeof input._insertText, "function");
    await input.keyup({ key: "a" });
    ok(INPUT_MARK in Object(events[0]), "Its events have another mark.");
  },

  async bridge() {
    const view = new StandIn(webkit);
    await view.page();
    const bootstrap = view.sent("Page.setBootstrapScript")[0]?.source;
    ok(bootstrap, "There is no bootstrap script.");
    const early = view.sent("Runtime.evaluate").filter(({ contextId }) => !contextId);
    ok(
      early.every(({ expression = "" }) => bootstrap.includes(expression)),
      "A page is asked before it has a document.",
    );
  },

  async policy() {
    const view = new StandIn(webkit);
    const page = await view.page();
    const bootstrap = view.sent("Page.setBootstrapScript").at(-1)?.source ?? "";
    ok(URL.canParse(dialogEndpointIn(bootstrap) ?? ""), "The server for dialogs cannot be found.");
    // Playwright's own scripts run in a realm that, as such a page, takes only the texts that are sent along.
    const asked = once(view, "Runtime.callFunctionOn");
    await page.evaluate("6 * 7");
    const [{ functionDeclaration }] = await asked;
    const evaluate = (text: string) => textsIn(functionDeclaration).includes(text) && runInContext(text, realm);
    const realm = createContext({ entry: { evaluate } }, { codeGeneration: { strings: false } });
    const utility = view.sent("Runtime.evaluate").at(-1)?.expression ?? "";
    equal(
      await runInContext(`(${functionDeclaration})(${rerouted(utility, "entry").replace(/[\s;]+$/, "")})`, realm),
      42,
    );
    await page.locator("a").count().catch(ignore);
    const texts = view.sent("Runtime.callFunctionOn").map((call) => textsIn(call.functionDeclaration ?? ""));
    ok(
      texts.every(([own = "", ...more]) => !own.includes(".eval(") || more.length > 0),
      "A locator needs eval.",
    );
  },
};

// A part that has changed may throw where no caller hears it. Its probe then fails by what does not happen.
process.on("uncaughtException", ignore);
setInterval(ignore, 1000);
for (const [name, attempt] of Object.entries(PROBES)) await probe(name, attempt);
process.exit(0);
