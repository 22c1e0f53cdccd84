/** Playwright's `storageState` knows only http origins, and opens a page of its own to reach them. */
import type { BrowserContext, BrowserContextOptions, Cookie, Page } from "playwright-core";
import { core, serverSide } from "./contract.ts";

export type StorageState = Exclude<BrowserContextOptions["storageState"], string | undefined>;
export type OriginState = StorageState["origins"][number];

interface Frame {
  url(): string;
  origin(): string | undefined;
  nonStallingEvaluateInExistingContext(script: string, world: string): Promise<unknown>;
}

interface Server {
  addVisitedOrigin(origin: string): void;
  pages(): { mainFrame(): Frame; delegate: { noUtilityWorld?(): boolean } }[];
  storageState(...args: unknown[]): Promise<unknown>;
  setStorageState(progress: object, state: object, mode: string): Promise<void>;
  visitOrigins(progress: unknown, origins: Set<string>): Promise<void>;
  doGetCookies(): Promise<Cookie[]>;
}

export const viewsOrigin = (url: string) => /^views:\/\/[^/?#]+/.exec(url)?.[0];

let taught = false;

/** Has Playwright count `views://NAME` as an origin. It changes nothing for a page that is not an app's. */
export function countViewsOrigins(context: BrowserContext): void {
  if (core.holds("storage")) context.on("page", teach).pages().forEach(teach);
  // It would leave the app's own origins out, and say nothing.
  else context.storageState = async () => core.needs("storage") as never;
}

function teach(page: Page): void {
  if (taught) return;
  const frames: Frame = Object.getPrototypeOf(serverSide<Frame>(page.mainFrame()));
  const { origin } = frames;
  frames.origin = function () {
    return viewsOrigin(this.url()) ?? origin.call(this);
  };
  taught = true;
}

/** For a context that can open no page. `missed` gets the origins that were visited and that no page shows now. */
export function saveFromOpenPages(
  context: BrowserContext,
  missed: (origins: string[]) => void,
  cookies?: () => Promise<Cookie[]>,
): void {
  if (!core.holds("storage")) return;
  const server = serverSide<Server>(context);
  const { storageState } = server;
  server.visitOrigins = async (_progress, origins) => missed([...origins]);
  // It asks for a world of its own, which a WebKit view does not have.
  for (const frame of server.pages().flatMap((page) => (page.delegate.noUtilityWorld?.() ? page.mainFrame() : []))) {
    const evaluate = frame.nonStallingEvaluateInExistingContext.bind(frame);
    frame.nonStallingEvaluateInExistingContext = (script) => evaluate(script, "main");
  }
  if (cookies) server.doGetCookies = cookies;
  server.storageState = (...args) => {
    // A page that had loaded before Playwright came has not been counted.
    for (const origin of server.pages().flatMap((page) => page.mainFrame().origin() ?? []))
      server.addVisitedOrigin(origin);
    return storageState.apply(server, args);
  };
}

/** The script with which Playwright would fill an origin's databases and files, taken from a dry run. */
export async function restoreScript(context: BrowserContext, state: OriginState): Promise<string> {
  core.needs("storage");
  let [origin, script] = ["", ""];
  const nothing = async () => {};
  const frame = {
    gotoImpl: async (_progress: unknown, url: string) => (origin = url),
    async evaluateExpression(_progress: unknown, source: string) {
      if (origin === state.origin) script = source;
    },
  };
  const page = { addRequestInterceptor: nothing, close: nothing, mainFrame: () => frame };
  const dry: Server = Object.assign(Object.create(serverSide<Server>(context)), { newPage: async () => page });
  await dry.setStorageState({}, { origins: [state] }, "initial").catch(nothing);
  return script;
}
