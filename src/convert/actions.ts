/** What a person could do next. An action can be done again in another launch of the app. */
import type { Locator, Page } from "playwright-core";
import type { App, MenuItem } from "../../driver/index.ts";
import { quote } from "../script/literal.ts";
import { locatorSource, selectorOf } from "../script/locator.ts";
import { type Control, controlsOf } from "./in-page.ts";
import { ownItems, pathSource } from "./menu-items.ts";
import type { Stage, Surface } from "./surfaces.ts";

export interface Action {
  /** The call in a script, which also tells actions apart. */
  source: string;
  run(stage: Stage): Promise<unknown>;
  /** Tries a guess in a way that leaves no trace if nothing listens. */
  probe?(stage: Stage): Promise<unknown>;
  /** It sets a value that a later action may use, so it stays in a draft though nothing else changes. */
  isInput?: boolean;
  /** Its label suggests that it closes the window or quits. */
  ends?: "close" | "quit";
  css?: string;
}

const ACTION_MS = 5000;
const PICKS_PER_MENU = 3;
const PER_FAMILY = 2;

const SAMPLES: Record<string, string> = {
  ...{ number: "3", email: "sample@example.test", url: "https://example.test/", tel: "5550100", time: "09:30" },
  ...{ date: "2020-02-20", month: "2020-02", week: "2020-W08", "datetime-local": "2020-02-20T09:30" },
};

function endingOf(label: string): Action["ends"] {
  if (/\b(quit|exit)\b(?! full)/i.test(label)) return "quit";
  return /^\W*(done|close|finish)(\W*(close|window|btn|button))*$|^[×✕✖x]$/i.test(label) ? "close" : undefined;
}

type Use = [call: string, run: (locator: Locator) => Promise<unknown>];

/** With `named`, the test's author has asked for this control. */
function useOf({ kind, type, value, checked, other, label }: Control, named: boolean): Use | undefined {
  const fill = (text: string): Use => [`fill(${quote(text)})`, (locator) => locator.fill(text)];
  switch (kind) {
    case "text":
      return value === "" ? fill(SAMPLES[type] ?? "Sample text") : undefined;
    case "slider":
      return other === undefined ? undefined : fill(other);
    case "select":
      return other ? [`selectOption(${quote(other)})`, (locator) => locator.selectOption(other)] : undefined;
    case "toggle":
      if (!checked) return ["check()", (locator) => locator.check()];
      return named && type === "checkbox" ? ["uncheck()", (locator) => locator.uncheck()] : undefined;
    case "area":
      return ['click({ button: "right" })', (locator) => locator.click({ button: "right" })];
    case "button":
      // After a click Playwright asks the page about navigations, and this page may be gone.
      if (endingOf(label)) return ["click({ noWaitAfter: true })", (locator) => locator.click({ noWaitAfter: true })];
      return ["click()", (locator) => locator.click()];
  }
}

/** Finds each action once. */
export class Actions {
  /** By source and by element, because a label or a place in the document can change with use. */
  readonly #taken = new Set<string>();

  constructor(private readonly uiSelectors: string[]) {}

  /** Menus, shortcuts and the insides of tags come first, before a button of the window takes them away. */
  async next(app: App, [own, ...tags]: Surface[]): Promise<Action | undefined> {
    const native = (await nativeActions(app)).find(({ source }) => this.#take(source));
    if (native || !own) return native;
    const usable = tags.filter(({ layer }) => !layer?.hidden && !layer?.transparent && !layer?.passthrough);
    for (const surface of [...usable, own]) {
      const named = surface === own && this.uiSelectors.length > 0;
      const controls = await this.#controlsOn(surface, named);
      // A button may need what is typed, wherever the field stands.
      for (const control of controls.toSorted((a, b) => Number(b.kind === "text") - Number(a.kind === "text"))) {
        const use = control.enabled && useOf(control, named);
        if (!use || !this.#take(`${control.css} in ${surface.source}`)) continue;
        const action = await actionOn(surface, control, use);
        if (this.#take(action.source)) return action;
      }
    }
    return undefined;
  }

  async #controlsOn({ page, contents }: Surface, named: boolean): Promise<Control[]> {
    if (!contents) return [];
    if (named) return (await Promise.all(this.uiSelectors.map((selector) => controlsOf(page, selector)))).flat();
    return [...withoutRepeats(contents.controls), ...(await controlsOf(page, "text=/right.?click/i"))];
  }

  #take(name: string): boolean {
    return this.#taken.size < this.#taken.add(name).size;
  }
}

function withoutRepeats(controls: Control[]): Control[] {
  const rank = (control: Control) => controls.filter(({ family }) => family === control.family).indexOf(control);
  return controls.filter((control) => !control.family || rank(control) < PER_FAMILY);
}

/** Playwright's own choice: a role and a name, or a label, where the element has one. */
export async function readableSelector(page: Page, css: string): Promise<string> {
  return selectorOf(await page.locator(css).normalize());
}

async function actionOn(
  { page, source, find }: Surface,
  { css, kind, label }: Control,
  [call, run]: Use,
): Promise<Action> {
  const isNamedArea = kind === "area" && /^#[\w-]+$/.test(css);
  const selector = isNamedArea ? css : await readableSelector(page, css);
  const locate = async (stage: Stage) => {
    const found = await find(stage);
    found.setDefaultTimeout(ACTION_MS);
    return found.locator(selector);
  };
  return {
    source: `${source}.${locatorSource(selector)}.${call}`,
    run: async (stage) => run(await locate(stage)),
    probe: kind === "area" ? async (stage) => (await locate(stage)).dispatchEvent("contextmenu") : undefined,
    isInput: kind !== "button" && kind !== "area",
    ends: kind === "button" ? endingOf(label) : undefined,
    css,
  };
}

async function nativeActions(app: App): Promise<Action[]> {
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
  return [
    ...picks("app.menu", await app.menu.items(), (app, path) => app.menu.click(path)),
    ...picks("(await app.tray())", (await tray?.items()) ?? [], async (app, path) => (await app.tray()).click(path)),
    ...(await app.shortcuts.registered()).map(
      (keys): Action => ({
        source: `app.shortcuts.press(${quote(keys)})`,
        run: (stage) => stage.app.shortcuts.press(keys),
      }),
    ),
  ];
}

function windowAction(call: string, run: (window: ReturnType<App["browserWindow"]>) => Promise<void>): Action {
  return { source: `app.browserWindow(page).${call}`, run: ({ app, page }) => run(app.browserWindow(page)) };
}

/** A person cannot go on in a window that is minimized. */
export const RESTORE: Action = { ...windowAction("restore()", (window) => window.restore()), isInput: true };

/** For a playground that has nothing to press: it may be about its window. */
export const WINDOW_ACTIONS = [
  windowAction("move(240, 160)", (window) => window.move(240, 160)),
  windowAction("resize(640, 480)", (window) => window.resize(640, 480)),
  windowAction("blur()", (window) => window.blur()),
  windowAction("focus()", (window) => window.focus()),
];
