import type { Context } from "../core/context.ts";
import type * as Public from "../core/types.ts";
import type { MenuClickOptions, MenuPath } from "../core/types.ts";
import type { MenuItem, NativeMenuItem } from "../protocol/shapes.ts";
import { menuItemWithKeys, pickableMenuItem, showPath } from "./menu-path.ts";
import type { Roles } from "./roles.ts";

/** Where a menu's items come from, and where a pick goes. */
export interface MenuSource {
  name: string;
  items(): NativeMenuItem[];
  pick(token: string): Promise<void>;
  /** Runs once an item is chosen, before it takes effect. */
  onChosen?(): void;
}

function publicItem({ token: _, submenu, ...item }: NativeMenuItem): MenuItem {
  return submenu ? { ...item, submenu: submenu.map(publicItem) } : item;
}

export class Menu implements Public.Menu {
  readonly #context: Context;
  readonly #roles: Roles;
  readonly #source: MenuSource;

  constructor(context: Context, roles: Roles, source: MenuSource) {
    this.#context = context;
    this.#roles = roles;
    this.#source = source;
  }

  items(): Promise<MenuItem[]> {
    return this.#context.read(`Read the ${this.#source.name}`, () => this.#source.items().map(publicItem));
  }

  click(path: MenuPath, options: MenuClickOptions = {}): Promise<void> {
    return this.#pick(`Click "${showPath(path)}"`, (items) => pickableMenuItem(items, path), options);
  }

  press(accelerator: string, options: MenuClickOptions = {}): Promise<void> {
    const { name } = this.#source;
    return this.#pick(`Press ${accelerator}`, (items) => menuItemWithKeys(items, accelerator, name), options);
  }

  #pick(action: string, find: (items: NativeMenuItem[]) => NativeMenuItem, options: MenuClickOptions): Promise<void> {
    const [context, source] = [this.#context, this.#source];
    return context.timed(`${action} in the ${source.name}`, options, async () => {
      await context.catchUp();
      const { role, token, label } = await context.life.until(() => find(source.items()), options);
      source.onChosen?.();
      context.journal.add("menu", `Picked "${label}" in the ${source.name}`);
      if (role) await this.#roles.perform(role, options.page);
      else if (token) await source.pick(token);
    });
  }
}

class ContextMenu extends Menu implements Public.ContextMenu {
  readonly dismiss: () => Promise<void>;

  constructor(context: Context, roles: Roles, source: MenuSource) {
    super(context, roles, source);
    this.dismiss = () => context.hook("Dismiss the context menu", () => source.onChosen?.());
  }
}

export class Menus {
  readonly application: Public.Menu;
  /** The context menu that is open. */
  open: Public.ContextMenu | undefined;

  constructor(context: Context, roles: Roles) {
    const { channel, events, journal } = context;
    const noteLinux = (kind: string) => {
      if (process.platform === "linux")
        journal.notes.add(`Electrobun shows no ${kind} on Linux, so a person could not use it there.`);
    };
    let application: NativeMenuItem[] = [];
    this.application = new Menu(context, roles, {
      name: "application menu",
      items: () => application,
      pick: (token) => context.act("pickMenuItem", "application", token),
      onChosen: () => noteLinux("application menu"),
    });
    channel.on({
      installed: () => {
        application = [];
        this.open = undefined;
      },
      applicationMenu: (items) => {
        application = items;
        journal.add("menu", `Application menu: ${items.map(({ label }) => label).join(", ")}`);
      },
      contextMenu: (items) => {
        const menu: ContextMenu = new ContextMenu(context, roles, {
          name: "context menu",
          items: () => items,
          pick: (token) => context.act("pickMenuItem", "context", token),
          onChosen: () => {
            if (this.open !== menu) throw new Error("The context menu is closed. Open it again for another pick.");
            this.open = undefined;
          },
        });
        this.open = menu;
        noteLinux("context menu");
        journal.add("menu", `Context menu: ${items.flatMap(({ label }) => label || []).join(", ")}`);
        events.emit("contextmenu", menu);
      },
    });
  }
}
