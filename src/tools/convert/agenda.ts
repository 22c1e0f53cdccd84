/** What to do next in a playground: each control once, and what follows from how the app has taken it. */
import type { Page } from "playwright-core";
import type { SuiteTest } from "../../suite/catalog/dialects.ts";
import type { Action } from "./action.ts";
import { Controls } from "./controls.ts";
import type { Control } from "./in-page.ts";
import { arrivals, dragBy, listensFor, otherWindow, PUBLISH_UPDATE, REFUSED_QUIT } from "./native-actions.ts";
import type { Step, Visit } from "./visit.ts";

/** It is made when its turn comes, because its control may be gone by then. */
type Item = () => Action | undefined | Promise<Action | undefined>;

const MOST_DRAGS = 2;
/** The states that one control may turn on and off. */
const SWITCHED = /^(window's (maximized|fullScreen|alwaysOnTop)|(hidden|transparent|passthrough) of .*)$/;
const COUNT_OF_ONE = /(?<![\w.,:/-])1(?![\w.,:/-])/;

export class Agenda {
  readonly #controls: Controls;
  readonly #soon: Item[] = [];
  /** For when each control has had its turn. */
  readonly #late: Item[] = [];
  /** The window's own buttons that have done something. */
  readonly #pressed: Control[] = [];
  #isLate = false;
  #other?: Page;

  private constructor(
    private readonly visit: Visit,
    private readonly test: SuiteTest,
  ) {
    this.#controls = new Controls(visit, test.uiSelectors);
  }

  static async of(visit: Visit, test: SuiteTest): Promise<Agenda> {
    const agenda = new Agenda(visit, test);
    for (const action of await arrivals(visit.app, agenda.#told)) agenda.#soon.push(() => action);
    for (const css of visit.surfaces[0]?.contents?.handles.slice(0, MOST_DRAGS) ?? [])
      agenda.#soon.push(() => dragBy(css));
    await agenda.#controls.uncovered();
    return agenda;
  }

  get #told(): string {
    return [...this.visit.body.instructions, this.test.description].join("\n");
  }

  async next(): Promise<Action | undefined> {
    const action = (await firstOf(this.#soon)) ?? (await this.#controls.next());
    if (action) return action;
    if (!this.#isLate) this.#late.push(...this.#withFieldEmpty(), ...this.#withUpdate());
    this.#isLate = true;
    return firstOf(this.#late);
  }

  /** Takes note of a step that stays in the draft. */
  async follow({ action, prompts: [prompt], changes }: Step): Promise<void> {
    if (!action) return;
    const { on, choice, occasion, source } = action;
    const items: Item[] = [];
    const again = (how: Partial<Action>) => async () => {
      const same = on ? await this.#controls.again(on.control, on.surface) : action;
      return same && { ...same, probe: undefined, choice, ...how };
    };
    const after = `after ${source}`;

    for (const control of await this.#controls.uncovered()) items.push(this.#press(control, after));
    if (changes.has("clipboard") || changes.has("clipboard's image")) {
      const paste = this.visit.surfaces[0]?.contents?.controls.find(({ label }) => /^\W*paste\b/i.test(label));
      if (paste && paste.css !== on?.control.css) items.push(this.#press(paste, after));
    }
    if (prompt && choice !== undefined && choice + 1 < prompt.choices)
      items.push(again({ choice: choice + 1, occasion: `with answer ${choice + 2}` }));
    if (!occasion) {
      if (on && (await this.#isBeforeQuit(on.control))) items.push(() => ({ ...REFUSED_QUIT, occasion: after }));
      // A switch goes off again, and what has counted to one shows only at two that it counts.
      const counts = [...changes.values()].some(
        ({ after, added }) => !prompt && !after.exact && added.some((text) => COUNT_OF_ONE.test(text)),
      );
      const switches = on?.control.pressed === false || [...changes.keys()].some((key) => SWITCHED.test(key));
      if ((switches || counts) && !action.isInput) items.push(again({ occasion: "again" }));
      if (on?.surface === "page" && on.control.kind === "button") this.#pressed.push(on.control);
    }
    if (changes.has("windows")) items.push(...this.#withOtherWindow());
    this.#soon.unshift(...items);
  }

  #press(control: Control, occasion: string): Item {
    return async () => {
      const action = await this.#controls.again(control);
      return action && { ...action, occasion };
    };
  }

  /** Whether the instructions have a quit follow this control, in an app that may refuse one. */
  async #isBeforeQuit({ label }: Control): Promise<boolean> {
    const sentences = this.#told.split(/\.\s|\n/);
    const asked = label && sentences.some((sentence) => /\bquit\b/i.test(sentence.split(label)[1] ?? ""));
    return Boolean(asked) && listensFor(this.visit.app, "before-quit");
  }

  /** The first other window that shows a page of the app's is moved and resized, and at the end closed. */
  #withOtherWindow(): Item[] {
    const { app, page } = this.visit;
    const isOnly = (one: Page) => app.windows().filter((other) => other.url() === one.url()).length === 1;
    const other = app.windows().find((one) => one !== page && one.url().startsWith("views:") && isOnly(one));
    if (!other || this.#other) return [];
    this.#other = other;
    const url = other.url();
    const { move, resize, close } = otherWindow(url);
    const whileOpen = (action: Action) => () =>
      !other.isClosed() && other.url() === url && isOnly(other) ? { ...action, occasion: "on it" } : undefined;
    this.#late.push(whileOpen(close));
    return [move, resize].map(whileOpen);
  }

  /** The first field with a text is emptied, and the button that follows it is pressed. */
  #withFieldEmpty(): Item[] {
    const controls = this.visit.surfaces[0]?.contents?.controls ?? [];
    const at = controls.findIndex(({ kind, value, enabled }) => kind === "text" && value && enabled);
    const button = controls.slice(at).find(({ css }) => this.#pressed.some((pressed) => pressed.css === css));
    const field = controls[at];
    if (!field || !button) return [];
    return [() => this.#controls.clear(field), this.#press(button, "with the field empty")];
  }

  #withUpdate(): Item[] {
    if (!this.#pressed.some(({ label }) => /check.*update/i.test(label))) return [];
    return [() => PUBLISH_UPDATE, ...this.#pressed.map((button) => this.#press(button, "with an update out"))];
  }
}

async function firstOf(items: Item[]): Promise<Action | undefined> {
  for (let item = items.shift(); item; item = items.shift()) {
    const action = await item();
    if (action) return action;
  }
  return undefined;
}
