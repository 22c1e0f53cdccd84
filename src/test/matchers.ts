/** Assertions on the native side of an app. Each retries until it holds, as Playwright's do. */
import type { ExpectMatcherState, Page } from "@playwright/test";
import type * as Driver from "../../driver/index.ts";
import type { Pattern } from "../../driver/internal.ts";
import {
  App,
  appOf,
  canonicalAccelerator,
  contextOfApp,
  findMenuItem,
  listOf,
  Menu,
  matches,
  NotYet,
  show,
  UPDATE_STATUSES,
} from "../../driver/internal.ts";
import { type Reading, retry } from "./retry.ts";

type Options = Driver.WaitOptions;
type Text = string | RegExp;

const LISTED = 10;

function theApp(target: unknown): App {
  if (target instanceof App) return target;
  throw new Error("This assertion is about an app: expect(app).");
}

function appWith(page: Page): App {
  const app = appOf(page);
  if (app) return app;
  throw new Error("This assertion is about the page of a window or webview: expect(page).");
}

/** A misspelt field would match nothing, and so pass under `.not`. */
function checkFields(pattern: unknown, fields: string): void {
  const known = fields.split(" ");
  if (typeof pattern !== "object" || pattern === null || pattern instanceof RegExp) {
    throw new Error(`This assertion takes an object with some of: ${listOf(known)}.`);
  }
  const unknown = Object.keys(pattern).find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no field "${unknown}". The fields are: ${listOf(known)}.`);
}

function one(what: string, value: unknown, pattern: unknown): Reading {
  if (pattern === undefined) throw new Error("The expected value is missing.");
  return { holds: matches(value, pattern), found: `${what} is ${show(value)}.` };
}

function some<Entry>(app: App, what: string, entries: Entry[], fits: (entry: Entry) => boolean): Reading {
  const rows = entries.slice(-LISTED).map((entry) => `\n  ${show(entry).slice(0, 300)}`);
  const cut = entries.length > LISTED ? `, the last ${LISTED} of ${entries.length}` : "";
  const match = entries.find(fits);
  const dropped = contextOfApp(app).journal.dropped(what);
  return {
    holds: match !== undefined,
    found:
      match === undefined
        ? `The app's ${what}${cut}:${rows.join("") || " none."}`
        : `Found in the app's ${what}: ${show(match).slice(0, 300)}`,
    ...(dropped > 0 && {
      doubt: `The log of the app's ${what} is full, and has dropped its oldest ${dropped} entries, of which one may match. Assert earlier, or listen with app.on().`,
    }),
  };
}

/** An RPC message that was too large to copy may have had any `params` and `result`. */
function omittedMatch(entries: unknown[], pattern: unknown): Partial<Reading> {
  const { params, result, ...rest } = pattern as Record<string, unknown>;
  const omitted =
    (params !== undefined || result !== undefined) &&
    entries.find((entry) => matches(entry, { ...rest, omitted: true }));
  return omitted ? { doubt: `This message may match, but its content was too large to copy: ${show(omitted)}` } : {};
}

/** A matcher on one of the app's logs. A string or a `RegExp` stands for the field `main`. */
function logMatcher<Entry>(name: string, what: string, fields: string, read: (app: App) => Promise<Entry[]>) {
  const main = fields.split(" ")[0] as string;
  return function (
    this: ExpectMatcherState,
    app: App,
    expected: Text | Pattern<Entry> = {} as Pattern<Entry>,
    options?: Options,
  ) {
    return retry(this, name, [expected], options, async () => {
      const pattern = typeof expected === "string" || expected instanceof RegExp ? { [main]: expected } : expected;
      checkFields(pattern, fields);
      const entries = await read(theApp(app));
      return { ...some(app, what, entries, (entry) => matches(entry, pattern)), ...omittedMatch(entries, pattern) };
    });
  };
}

/** A matcher on the state of a page's window or webview. */
function pageMatcher<State>(
  name: string,
  what: string,
  fields: string,
  read: (app: App, page: Page) => Promise<State>,
) {
  return function (this: ExpectMatcherState, page: Page, expected: Pattern<State>, options?: Options) {
    return retry(this, name, [expected], options, async () => {
      if (fields) checkFields(expected, fields);
      return one(what, await read(appWith(page), page), expected);
    });
  };
}

/** A tray may be removed between the list and its title. */
async function traysOf(app: Driver.App): Promise<{ title: string; image: string }[]> {
  const read = async (tray: Driver.Tray) => ({ title: await tray.title(), image: await tray.image() });
  return Promise.all((await app.trays()).map(read)).catch((error) =>
    /not in the tray/.test(error.message) ? traysOf(app) : Promise.reject(error),
  );
}

export const hookMatchers = {
  /** The application menu, a context menu or a tray shows this item, with these fields. */
  toHaveMenuItem(
    this: ExpectMatcherState,
    target: App | Driver.Menu,
    path: Driver.MenuPath,
    fields: Pattern<Driver.MenuItem> = {},
    options?: Options,
  ) {
    return retry(
      this,
      "toHaveMenuItem",
      Object.keys(fields).length > 0 ? [path, fields] : [path],
      options,
      async () => {
        checkFields(fields, "label type role action accelerator tooltip checked enabled hidden data submenu");
        const items = await (target instanceof Menu ? target : theApp(target).menu).items();
        try {
          const chain = findMenuItem(items, path);
          const item = {
            ...chain.at(-1),
            hidden: chain.some(({ hidden }) => hidden),
            enabled: chain.every(({ enabled }) => enabled),
          };
          return one("The item", item, { hidden: false, ...fields });
        } catch (error) {
          if (error instanceof NotYet) return { holds: false, found: error.message };
          throw error;
        }
      },
    );
  },

  toHaveShortcut(this: ExpectMatcherState, app: App, accelerator: string, options?: Options) {
    return retry(this, "toHaveShortcut", [accelerator], options, async () => {
      const keys = canonicalAccelerator(accelerator);
      if (!keys) throw new Error(`"${accelerator}" is not an accelerator.`);
      const all = await theApp(app).shortcuts.registered();
      return {
        holds: all.some((known) => canonicalAccelerator(known) === keys),
        found: `The app has registered: ${listOf(all)}.`,
      };
    });
  },

  toHaveClipboardText(this: ExpectMatcherState, app: App, text: Text, options?: Options) {
    return retry(this, "toHaveClipboardText", [text], options, async () =>
      one("The clipboard's text", await theApp(app).clipboard.readText(), text),
    );
  },

  toHaveWindowCount(this: ExpectMatcherState, app: App, count: number, options?: Options) {
    return retry(this, "toHaveWindowCount", [count], options, async () =>
      one("The number of windows", theApp(app).windows().length, count),
    );
  },

  /** The main process has printed a line that contains this. */
  toHaveOutput(this: ExpectMatcherState, app: App, text: Text, options?: Options) {
    return retry(this, "toHaveOutput", [text], options, async () => {
      const printed = contextOfApp(theApp(app)).journal.transcript.all();
      const lines = printed.filter(({ page }) => !page).map(({ text }) => text);
      return some(app, "output", lines, (line) =>
        typeof text === "string" ? line.includes(text) : matches(line, text),
      );
    });
  },

  /** The app's updater has been through this status. */
  toHaveUpdateStatus(this: ExpectMatcherState, app: App, status: Driver.UpdateStatus, options?: Options) {
    return retry(this, "toHaveUpdateStatus", [status], options, async () => {
      if (!UPDATE_STATUSES.includes(status)) throw new Error(`The statuses are: ${listOf(UPDATE_STATUSES)}.`);
      return some(app, "updater statuses", await theApp(app).updater.statuses(), (each) => each === status);
    });
  },

  toHaveTray: logMatcher("toHaveTray", "trays", "title image", traysOf),
  toHaveNotification: logMatcher("toHaveNotification", "notifications", "title body subtitle silent", (app) =>
    app.notifications(),
  ),
  toHaveShellCall: logMatcher("toHaveShellCall", "shell calls", "target kind properties userId", (app) =>
    app.shellCalls(),
  ),
  toHaveRpc: logMatcher<Omit<Driver.RpcMessage, "page">>(
    "toHaveRpc",
    "RPC messages",
    "method type direction params result error webviewId",
    (app) => app.rpc.messages(),
  ),
  toHaveNavigation: logMatcher<Omit<Driver.Navigation, "page">>(
    "toHaveNavigation",
    "navigation events",
    "url event allowed webviewId",
    (app) => app.navigations(),
  ),
  toHaveDownload: logMatcher<Omit<Driver.Download, "page">>(
    "toHaveDownload",
    "download events",
    "filename status path progress error webviewId",
    (app) => app.downloads(),
  ),

  toHaveWindowTitle: pageMatcher("toHaveWindowTitle", "The window's title", "", (app, page) =>
    app.browserWindow(page).title(),
  ),
  toHaveWindowFrame: pageMatcher("toHaveWindowFrame", "The window's frame", "x y width height", (app, page) =>
    app.browserWindow(page).frame(),
  ),
  toHaveWindowState: pageMatcher(
    "toHaveWindowState",
    "The window's state",
    "minimized maximized fullScreen alwaysOnTop visible focused",
    (app, page) => app.browserWindow(page).state(),
  ),
  toHaveWebviewState: pageMatcher(
    "toHaveWebviewState",
    "The webview's state",
    "url frame hidden transparent passthrough masks partition sandbox canGoBack canGoForward zoom",
    (app, page) => app.browserView(page).state(),
  ),
};
