/** Finds what there is to work in a playground, and how. */
import type { Locator, Page } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import { quote } from "../drive/script/literal.ts";
import { locatorFrom, locatorSource } from "../drive/script/locator.ts";
import { type Action, endingOf } from "./action.ts";
import { type Control, controlsOf, holds } from "./in-page.ts";
import { nativeActions } from "./native-actions.ts";
import type { Stage, Surface } from "./surfaces.ts";

const ACTION_MS = 5000;
const PER_FAMILY = 2;

const SAMPLES: Record<string, string> = {
  ...{ number: "3", email: "sample@example.test", url: "https://example.test/", tel: "5550100", time: "09:30" },
  ...{ date: "2020-02-20", month: "2020-02", week: "2020-W08", "datetime-local": "2020-02-20T09:30" },
};

type Use = [call: string, run: (locator: Locator) => Promise<unknown>];

/** With `named`, the test's author has asked for this control. */
function wayToUse({ kind, type, value, checked, other, label }: Control, named: boolean): Use | undefined {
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

export class Controls {
  /** By source and by element, because a label or a place in the document can change with use. */
  readonly #taken = new Set<string>();
  #covered: string[] = [];

  constructor(
    private readonly visit: { app: App; surfaces: Surface[] },
    private readonly uiSelectors: string[],
  ) {}

  /** Each action once. Menus and shortcuts come first, before a button of the window takes them away. */
  async next(): Promise<Action | undefined> {
    const action =
      (await nativeActions(this.visit.app)).find(({ source }) => this.#take(source)) ?? (await this.#inPage());
    return action?.ends ? action : action && { ...action, choice: 0 };
  }

  /** Works a control whether or not it has had its turn, if it is still there to be worked. */
  again({ css }: Control, source = "page"): Promise<Action | undefined> {
    return this.#work(css, source, (control) => wayToUse(control, true));
  }

  async clear({ css }: Control): Promise<Action | undefined> {
    const action = await this.#work(css, "page", () => ["clear()", (locator) => locator.clear()]);
    return action && { ...action, occasion: "at the end" };
  }

  /** The window's controls that lay under a tag at the last call, and can be reached now. */
  async uncovered(): Promise<Control[]> {
    const [own] = this.visit.surfaces;
    const controls = own?.contents?.controls ?? [];
    const reached = await Promise.all(controls.map((control) => this.#isReachable(own as Surface, control)));
    const freed = controls.filter(({ css }, index) => reached[index] && this.#covered.includes(css));
    this.#covered = controls.flatMap(({ css }, index) => (reached[index] ? [] : css));
    return freed;
  }

  async #work(css: string, source: string, how: (control: Control) => Use | undefined): Promise<Action | undefined> {
    const surface = this.visit.surfaces.find((one) => one.source === source);
    const [control] = surface?.contents ? await controlsOf(surface.page, css) : [];
    const use = control?.enabled && how(control);
    if (!surface || !control || !use || !(await this.#isReachable(surface, control))) return undefined;
    this.#take(placeOf(surface, control));
    return actionOn(surface, control, use);
  }

  /** In the order of the document, with a tag's controls where the tag stands. */
  async #inPage(): Promise<Action | undefined> {
    const found: { surface: Surface; control: Control; rank: number }[] = [];
    for (const surface of this.visit.surfaces) {
      for (const control of await this.#controlsOn(surface)) {
        const place = surface.index === undefined ? control.tagsAbove : surface.index + 0.5;
        // A button may need what is typed, wherever the field stands.
        found.push({ surface, control, rank: control.kind === "text" ? -1 : place });
      }
    }
    for (const { surface, control } of found.sort((a, b) => a.rank - b.rank)) {
      const use = control.enabled && wayToUse(control, this.#isNamed(surface));
      if (!use || this.#taken.has(placeOf(surface, control)) || !(await this.#isReachable(surface, control))) continue;
      this.#take(placeOf(surface, control));
      const action = await actionOn(surface, control, use);
      if (this.#take(action.source)) return action;
    }
    return undefined;
  }

  #isNamed({ layer }: Surface): boolean {
    return !layer && this.uiSelectors.length > 0;
  }

  async #controlsOn(surface: Surface): Promise<Control[]> {
    const { page, contents, layer } = surface;
    if (!contents) return [];
    if (this.#isNamed(surface))
      return (await Promise.all(this.uiSelectors.map((selector) => controlsOf(page, selector)))).flat();
    // In the window itself a link would lead away from the playground.
    const links = layer ? contents.links : [];
    return [...withoutRepeats(contents.controls), ...(await controlsOf(page, "text=/right.?click/i")), ...links];
  }

  /** Whether a person's click would land on it, and not in a tag above it or below its own. */
  async #isReachable({ page, layer, contents }: Surface, { box, isOnTop }: Control): Promise<boolean> {
    if (layer) return !layer.hidden && !layer.transparent && !layer.passthrough;
    const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    if (!contents?.tags.some((tag) => holds(tag.box, middle))) return true;
    return isOnTop && (await this.visit.app.pageAt(page, middle)) === page;
  }

  #take(name: string): boolean {
    return this.#taken.size < this.#taken.add(name).size;
  }
}

function placeOf({ source, page, layer }: Surface, { css }: Control): string {
  return `${css} in ${source} ${layer ? page.url().replace(/[?#].*/, "") : ""}`;
}

function withoutRepeats(controls: Control[]): Control[] {
  const rank = (control: Control) => controls.filter(({ family }) => family === control.family).indexOf(control);
  return controls.filter((control) => !control.family || rank(control) < PER_FAMILY);
}

/** Playwright's own choice: a role and a name, or a label, where the element has one. */
export async function readableLocator(page: Page, css: string): Promise<string> {
  return locatorSource(await page.locator(css).normalize());
}

async function actionOn({ page, source, find, reveal }: Surface, control: Control, [call, run]: Use): Promise<Action> {
  const { css, kind, label } = control;
  const isNamedArea = kind === "area" && /^#[\w-]+$/.test(css);
  const calls = isNamedArea ? locatorSource(page.locator(css)) : await readableLocator(page, css);
  const locate = async (stage: Stage) => {
    await reveal?.run(stage);
    const found = await find(stage);
    found.setDefaultTimeout(ACTION_MS);
    return locatorFrom(found, calls);
  };
  return {
    source: `${source}.${calls}.${call}`,
    first: reveal?.source,
    run: async (stage) => run(await locate(stage)),
    probe: kind === "area" ? async (stage) => (await locate(stage)).dispatchEvent("contextmenu") : undefined,
    isInput: kind !== "button" && kind !== "area",
    ends: kind === "button" ? endingOf(label) : undefined,
    on: { control, surface: source },
  };
}
