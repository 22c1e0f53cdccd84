import type { Context } from "../core/context.ts";
import { notYet, type WaitOptions } from "../core/life.ts";
import type { TrayState } from "../protocol/shapes.ts";
import { checkEach, milliseconds, textPattern } from "../utils/checks.ts";
import { listOf } from "../utils/errors.ts";
import { matches, show } from "../utils/matching.ts";
import { Menu } from "./menus.ts";
import type { Roles } from "./roles.ts";

export class Tray extends Menu {
  readonly id: number;
  readonly #context: Context;
  readonly #state: () => TrayState;

  constructor(context: Context, roles: Roles, id: number, current: () => TrayState | undefined) {
    const state = () => current() ?? notYet("The icon is not in the tray.");
    super(context, roles, {
      name: "tray menu",
      items: () => state().menu,
      pick: (token) => context.desktop?.trays.pick(id, token) ?? context.act("pickTrayItem", id, token),
    });
    this.id = id;
    this.#context = context;
    this.#state = state;
  }

  title(): Promise<string> {
    return this.#context.read("Read the tray's title", () => this.#state().title);
  }

  /** The path of its image. */
  image(): Promise<string> {
    return this.#context.read("Read the tray's image", () => this.#state().image);
  }

  clickIcon(options: WaitOptions = {}): Promise<void> {
    const context = this.#context;
    return context.timed("Click the tray icon", options, async () => {
      await context.catchUp();
      await context.life.until(this.#state, options);
      context.journal.add("tray", `Tray ${this.id}: icon clicked`);
      await (context.desktop?.trays.clickIcon(this.id) ?? context.act("pickTrayItem", this.id, ""));
    });
  }
}

export class Trays {
  readonly #shown = new Map<number, { state: TrayState; tray: Tray }>();

  constructor(
    private readonly context: Context,
    roles: Roles,
  ) {
    const update = (state: TrayState) => {
      const { id, visible, title } = state;
      const tray = this.#shown.get(id)?.tray ?? new Tray(context, roles, id, () => this.#shown.get(id)?.state);
      if (visible) this.#shown.set(id, { state, tray });
      else this.#shown.delete(id);
      context.journal.add("tray", `Tray ${id}: ${visible ? `"${title}", ${state.menu.length} items` : "removed"}`);
    };
    context.channel.on({ installed: () => this.#shown.clear() });
    if (context.desktop) context.desktop.trays.onChange = update;
    else context.channel.on({ tray: update });
  }

  all(): Promise<Tray[]> {
    return this.context.read("List the trays", () => [...this.#shown.values()].map(({ tray }) => tray));
  }

  async find(query: { title?: string | RegExp } & WaitOptions): Promise<Tray> {
    checkEach("tray", query, { title: textPattern, timeout: milliseconds });
    const { title, timeout } = query;
    const probe = () => {
      const all = [...this.#shown.values()];
      const found = all.find(({ state }) => matches(state, { title }));
      const titles = listOf(
        all.map(({ state }) => show(state.title)),
        "none",
      );
      return (
        found?.tray ?? notYet(`No tray${title === undefined ? "" : ` titled ${show(title)}`}. The app has: ${titles}.`)
      );
    };
    return this.context.timed("Wait for a tray", query, () =>
      this.context.catchUp().then(() => this.context.life.until(probe, { timeout })),
    );
  }
}
