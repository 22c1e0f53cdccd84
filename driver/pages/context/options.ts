/** What becomes of each of Playwright's context options, for each kind of context that an app's pages can be in. */
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import type { BrowserContextOptions } from "playwright-core";
import { withTestOptions } from "../../playwright/runner.ts";
import { brief, type Check, checkEach } from "../../utils/checks.ts";
import { messageOf, SetupError } from "../../utils/errors.ts";

/** The headless runtime's own contexts; its profiles, for `userDataDir`; CEF and WebView2; a view of WebKit's. */
export type Kind = "made" | "profile" | "embedded" | "webkit" | "bridge";

interface Support {
  on: Kind[];
  /** What Playwright Test passes when the config says nothing. */
  standard?: unknown;
  /** What to do where it has no effect. */
  instead?: string;
}

const HEADLESS: Kind[] = ["made", "profile"];
const CHROMIUM: Kind[] = [...HEADLESS, "embedded"];
const INSPECTED: Kind[] = [...CHROMIUM, "webkit"];
const ALL: Kind[] = [...INSPECTED, "bridge"];

export const SUPPORT: Record<keyof BrowserContextOptions, Support> = {
  acceptDownloads: { on: ["made"], standard: true },
  baseURL: { on: ALL },
  bypassCSP: { on: CHROMIUM, standard: false },
  clientCertificates: { on: ["made"] },
  colorScheme: { on: INSPECTED, standard: "light" },
  contrast: { on: INSPECTED, standard: "no-preference" },
  deviceScaleFactor: { on: ALL },
  extraHTTPHeaders: { on: INSPECTED },
  forcedColors: { on: CHROMIUM, standard: "none" },
  geolocation: { on: CHROMIUM },
  hasTouch: { on: CHROMIUM, standard: false },
  httpCredentials: { on: CHROMIUM },
  ignoreHTTPSErrors: { on: CHROMIUM, standard: false },
  isMobile: { on: CHROMIUM, standard: false },
  javaScriptEnabled: { on: CHROMIUM, standard: true },
  locale: { on: INSPECTED, standard: "en-US" },
  locateOnlyVisible: { on: ALL, standard: false },
  logger: { on: ["made"] },
  offline: { on: CHROMIUM, standard: false },
  permissions: { on: CHROMIUM },
  proxy: { on: ["made"], instead: 'For Chromium, the launch option chromiumFlags takes "proxy-server".' },
  recordHar: { on: [], instead: "Use page.routeFromHAR(file, { update: true }), or the network of a trace." },
  recordVideo: { on: ALL },
  reducedMotion: { on: INSPECTED, standard: "no-preference" },
  screen: { on: CHROMIUM },
  serviceWorkers: { on: INSPECTED, standard: "allow" },
  storageState: { on: INSPECTED },
  strictSelectors: { on: ALL },
  timezoneId: { on: INSPECTED },
  userAgent: { on: INSPECTED },
  viewport: {
    on: [],
    standard: { width: 1280, height: 720 },
    instead: "A page has the size of its window: use app.browserWindow(page).resize(width, height).",
  },
};

const supportOf = (name: string): Support => SUPPORT[name as keyof typeof SUPPORT] ?? { on: ["made"] };

/** The names of the options that ask for something. */
export function chosen(options: BrowserContextOptions): string[] {
  const asks = ([name, value]: [string, unknown]) =>
    value !== undefined && value !== null && !isDeepStrictEqual(value, supportOf(name).standard);
  return Object.entries(options)
    .filter(asks)
    .map(([name]) => name);
}

export const worksOn = (kind: Kind, name: string) => supportOf(name).on.includes(kind);

/** `where` is the renderer in words. */
export function notesOnOptions(options: BrowserContextOptions, kind: Kind, where: string): string[] {
  return chosen(options)
    .filter((name) => !worksOn(kind, name))
    .map((name) => `Playwright's option "${name}" has no effect on ${where}. ${supportOf(name).instead ?? ""}`.trim());
}

function checkTimezone(timeZone: string | undefined): void {
  try {
    new Intl.DateTimeFormat("en", { timeZone });
  } catch {
    throw new SetupError(
      `The option "timezoneId" must be a time zone, such as "Europe/Berlin", not ${brief(timeZone)}.`,
    );
  }
}

function readState(state: BrowserContextOptions["storageState"]): BrowserContextOptions["storageState"] {
  try {
    return typeof state === "string" ? JSON.parse(readFileSync(state, "utf8")) : state;
  } catch (error) {
    throw new SetupError(`The storageState file ${state} cannot be read: ${messageOf(error)}`);
  }
}

/** Launch options with the running test's `use` under their `contextOptions`, and one `deviceScaleFactor` in both. */
export async function withContextOptions<
  Options extends { contextOptions?: BrowserContextOptions; deviceScaleFactor?: number },
>(options: Options): Promise<Options> {
  // Playwright checks the values.
  const anything: Check = ["", () => true];
  const names = Object.fromEntries(Object.keys(SUPPORT).map((name) => [name, anything]));
  checkEach("contextOptions", (options.contextOptions ?? {}) as Record<string, unknown>, names);
  const all = await withTestOptions(options.contextOptions);
  checkTimezone(all.timezoneId);
  const deviceScaleFactor = options.deviceScaleFactor ?? all.deviceScaleFactor;
  const contextOptions = { ...all, deviceScaleFactor, storageState: readState(all.storageState) };
  return { ...options, deviceScaleFactor, contextOptions };
}
