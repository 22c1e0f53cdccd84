/** What a person does outside the pages. */
import type { Page } from "playwright-core";
import type { App, MenuItem } from "../../../driver/index.ts";
import { literal, quote } from "../drive/script/literal.ts";
import { pathSource } from "../drive/script/script.ts";
import { type Action, endingOf } from "./action.ts";
import { ownItems } from "./menu-items.ts";
import { regionSource, type Stage } from "./surfaces.ts";

const PICKS_PER_MENU = 5;
const DEEP_LINK = /\b(?!https?:|views:|file:|wss?:)[a-z][a-z\d+.-]*:\/\/[^\s"'<>]*[\w/]/i;

/** The items of the menus, the tray's icon and the shortcuts that the app has now. */
export async function nativeActions(app: App): Promise<Action[]> {
  const picks = (subject: string, items: MenuItem[], pick: (app: App, path: string[]) => Promise<void>) =>
    ownItems(items)
      .slice(0, PICKS_PER_MENU)
      .map(
        ({ path, item }): Action => ({
          source: `${subject}.click(${pathSource(path)})`,
          run: (stage) => pick(stage.app, path),
          ends: endingOf(item.label),
        }),
      );
  const [tray] = await app.trays();
  const icon: Action = {
    source: "(await app.tray()).clickIcon()",
    run: async ({ app }) => (await app.tray()).clickIcon(),
    isGuess: true,
  };
  return [
    ...picks("app.menu", await app.menu.items(), (app, path) => app.menu.click(path)),
    ...(tray ? [icon] : []),
    ...picks("(await app.tray())", (await tray?.items()) ?? [], async (app, path) => (await app.tray()).click(path)),
    ...(await app.shortcuts.registered()).map(
      (keys): Action => ({
        source: `app.shortcuts.press(${quote(keys)})`,
        run: (stage) => stage.app.shortcuts.press(keys),
      }),
    ),
  ];
}

export function listensFor(app: App, event: string): Promise<boolean> {
  type Sdk = { default: { events: { listenerCount(event: string): number } } };
  return app.evaluate((sdk, event) => (sdk as unknown as Sdk).default.events.listenerCount(event) > 0, event);
}

/** The deep link that the instructions name, and a click on the dock icon, for an app that listens for them. */
export async function arrivals(app: App, instructions: string): Promise<Action[]> {
  const actions: Action[] = [];
  const url = DEEP_LINK.exec(instructions)?.[0];
  if (url && (await listensFor(app, "open-url")))
    actions.push({ source: `app.openUrl(${quote(url)})`, run: ({ app }) => app.openUrl(url) });
  if (await listensFor(app, "reopen")) actions.push({ source: "app.reopen()", run: ({ app }) => app.reopen() });
  return actions;
}

export const REFUSED_QUIT: Action = {
  source: 'expect(app.quit(), "the app refuses to quit").resolves.toBe(false)',
  run: ({ app }) => app.quit(),
  isGuess: true,
};

const UPDATE = { version: "999.0.0" };

export const PUBLISH_UPDATE: Action = {
  source: `app.updater.serve(${literal(UPDATE)})`,
  run: ({ app }) => app.updater.serve(UPDATE),
  isInput: true,
};

/** What a person does to the window of the page that `source` and `find` lead to. */
function windowActions(source: string, find: (stage: Stage) => Page | Promise<Page>) {
  const action = (call: string, run: (window: ReturnType<App["browserWindow"]>) => Promise<unknown>): Action => ({
    source: `app.browserWindow(${source}).${call}`,
    run: async (stage) => run(stage.app.browserWindow(await find(stage))),
    isGuess: true,
  });
  return {
    move: action("move(240, 160)", (window) => window.move(240, 160)),
    resize: action("resize(640, 480)", (window) => window.resize(640, 480)),
    blur: action("blur()", (window) => window.blur()),
    focus: action("focus()", (window) => window.focus()),
    restore: action("restore()", (window) => window.restore()),
    close: action("close()", (window) => window.close()),
  };
}

export const OWN_WINDOW = windowActions("page", ({ page }) => page);

export function dragBy(css: string): Action {
  const by = { x: 40, y: 30 };
  return {
    source: `app.browserWindow(page).drag(${regionSource(css)}, ${literal(by)})`,
    run: ({ app, page }) => app.browserWindow(page).drag(page.locator(css), by),
  };
}

export function otherWindow(url: string) {
  return windowActions(`await app.window(${literal({ url })})`, ({ app }) => app.window({ url }));
}
