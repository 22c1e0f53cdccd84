/** What a page on the bridge cannot do beyond any WebKit view. Playwright would pass over these in silence, or wait. */
import type { Page, Request } from "playwright-core";

export const LIMIT = `The bridge cannot do this. Run the test on a CEF build, or with runtime: "headless".`;

const NETWORK = ["route", "routeFromHAR", "setExtraHTTPHeaders"];
const OF_PAGE = [...NETWORK, "waitForRequest", "waitForResponse", "emulateMedia", "requestGC"];
const OF_CONTEXT = [...NETWORK, "cookies", "addCookies", "clearCookies"];
const EVENTS = ["request", "response", "requestfinished", "websocket", "worker"];
const LOADS = [
  "goto",
  "reload",
  "goBack",
  "goForward",
  "setContent",
  "waitForURL",
  "waitForLoadState",
  "waitForNavigation",
];

type Method = (...args: unknown[]) => Promise<unknown>;

/** `refused` names the call if these arguments rule it out. */
function guard(owner: object, name: string, refused: (...args: unknown[]) => string | false): void {
  const original = (owner as Record<string, Method>)[name] as Method;
  const guarded: Method = (...args) => {
    const call = refused(...args);
    return call ? Promise.reject(new Error(`${call}: ${LIMIT}`)) : original.apply(owner, args);
  };
  Object.assign(owner, { [name]: guarded });
}

/** A blank page is an iframe, and has neither a window nor a preload of its own. */
export function explainBlankLimits(page: Page): void {
  for (const name of ["goto", "reload", "goBack", "goForward", "screenshot"])
    guard(page, name, () => `page.${name} in a page from newPage()`);
}

/** `preloads` says whether the library runs an added script at the start of each document. */
export function explainLimits(page: Page, preloads: boolean): void {
  const owners = [
    ["page", page, OF_PAGE],
    ["browserContext", page.context(), OF_CONTEXT],
  ] as const;
  for (const [label, owner, names] of owners) {
    for (const name of names) guard(owner, name, () => `${label}.${name}`);
    guard(owner, "waitForEvent", (event) => EVENTS.includes(event as string) && `${label}.waitForEvent("${event}")`);
    guard(owner, "addInitScript", () => !preloads && `${label}.addInitScript with CEF`);
    const add = owner.addInitScript.bind(owner) as Method;
    const lasting: Method = async (...args) => {
      const added = (await add(...args)) as object;
      guard(added, "dispose", () => "Removing an init script");
      return added;
    };
    Object.assign(owner, { addInitScript: lasting });
  }
  // Playwright's back end waits only for the next document, which may be the renderer's error page.
  const goto = page.goto.bind(page);
  page.goto = (url, options) =>
    new Promise((resolve, reject) => {
      const failed = (request: Request) => {
        if (URL.canParse(url) && request.url() === new URL(url).href)
          reject(new Error(`page.goto: ${url} failed to load.`));
      };
      page.on("requestfailed", failed);
      goto(url, options)
        .then(resolve, reject)
        .finally(() => page.off("requestfailed", failed));
    });
  const isIdle = (arg: unknown) => arg === "networkidle" || Object(arg).waitUntil === "networkidle";
  for (const name of LOADS) guard(page, name, (...args) => args.some(isIdle) && `page.${name} with "networkidle"`);
}
