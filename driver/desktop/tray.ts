/** Shows trays as a desktop's panel does: through StatusNotifierItem, and their menus through dbusmenu. */
import { isDeepStrictEqual } from "node:util";
import { DEFAULT_TIMEOUT, notYet } from "../core/life.ts";
import type { NativeMenuItem, TrayState } from "../protocol/shapes.ts";
import { type Address, BusError, dictionary, type Variant } from "./bus.ts";
import { untilHeard } from "./heard.ts";
import type { Seat } from "./seat.ts";

const WATCHER = "org.kde.StatusNotifierWatcher";
const ITEM = "org.kde.StatusNotifierItem";
const MENU = "com.canonical.dbusmenu";

type Layout = [id: number, properties: [string, Variant][], children: Variant<Layout>[]];

/** What the app gave an item and no panel sees, such as its action, is taken from the item `asked` for in its place. */
function itemsOf([, , children]: Layout, asked: NativeMenuItem[] = []): NativeMenuItem[] {
  const unhidden = asked.filter(({ hidden, type }) => !hidden || type === "separator");
  return children.map(([, [layout]], index) => {
    const shown = dictionary(layout[1]);
    // One underscore marks a mnemonic.
    const label = String(shown.label ?? "").replace(/_(.)/g, "$1");
    // The library carries out no role. It hands the name to the app.
    const {
      role: _,
      submenu,
      ...given
    } = (unhidden[index]?.label === label && unhidden[index]) || ({} as NativeMenuItem);
    const isSeparator = shown.type === "separator";
    return {
      ...given,
      type: isSeparator ? "separator" : "normal",
      label: isSeparator ? "" : label,
      token: String(layout[0]),
      checked: shown["toggle-state"] === 1,
      enabled: shown.enabled !== false,
      hidden: shown.visible === false,
      ...(layout[2].length > 0 && { submenu: itemsOf(layout, submenu) }),
    };
  });
}

const outline = (items: NativeMenuItem[] = []): unknown[] =>
  items.flatMap(({ label, hidden, enabled, checked, submenu }) =>
    hidden || !label ? [] : [[label, enabled, checked, outline(submenu)]],
  );

export class Panel {
  onChange = (_state: TrayState) => {};
  readonly #items = new Map<string, Address>();
  readonly #shown = new Map<number, { state: TrayState; item: Address; menu: Address }>();
  readonly #asked = new Map<number, TrayState>();
  /** The trays whose last change may be on its way. */
  readonly #due = new Set<TrayState>();
  #reading = Promise.resolve();

  constructor(private readonly seat: Seat) {
    seat.context.channel.on({
      tray: (state) => {
        this.#asked.set(state.id, state);
        this.#due.add(state);
        void this.#refresh();
      },
    });
  }

  async serve(): Promise<void> {
    const { bus } = this.seat;
    const register = ([name]: [string], sender: string) => {
      const item: Address = name.startsWith("/") ? [sender, name] : [name, "/StatusNotifierItem"];
      this.#items.set(String(item), item);
      void this.#refresh();
    };
    await Promise.all([ITEM, MENU].map((face) => bus.onSignal(face, () => void this.#refresh())));
    await bus.serve(
      [WATCHER, "/StatusNotifierWatcher"],
      WATCHER,
      { RegisterStatusNotifierItem: ["s", "", register] },
      { IsStatusNotifierHostRegistered: ["b", true], ProtocolVersion: ["i", 0] },
    );
  }

  async catchUp(): Promise<void> {
    const due = [...this.#due];
    if (due.length === 0) return;
    const hasArrived = ({ id }: TrayState) => {
      const [asked, shown] = [this.#asked.get(id) as TrayState, this.#shown.get(id)?.state];
      if (!shown || !asked.visible) return !shown && !asked.visible;
      const sameMenu = asked.menu.length === 0 || isDeepStrictEqual(outline(shown.menu), outline(asked.menu));
      return shown.title === asked.title && shown.image === asked.image && sameMenu;
    };
    const { life, journal } = this.seat.context;
    // The library publishes a change when it is idle.
    await this.seat.soon(life.timeout || DEFAULT_TIMEOUT, () => this.#refresh().then(() => due.every(hasArrived)));
    for (const { title } of life.ended ? [] : due.filter((state) => !hasArrived(state)))
      journal.notes.add(`The desktop does not have the tray "${title}" as the app has set it.`);
    for (const state of due) this.#due.delete(state);
  }

  pick(id: number, token: string): Promise<void> {
    const click = () =>
      this.seat.bus.call(this.#find(id).menu, `${MENU}.Event`, "isvu", +token, "clicked", ["i", 0], 0);
    return untilHeard(this.seat, "tray", undefined, click, "The app did not hear of the pick in its tray menu.");
  }

  clickIcon(id: number): Promise<void> {
    const refusal = "A click on a tray's icon opens its menu on Linux, and the app does not hear of it.";
    const click = () =>
      this.seat.bus.call(this.#find(id).item, `${ITEM}.Activate`, "ii", 0, 0).catch((error) => {
        throw error instanceof BusError ? new Error(refusal) : error;
      });
    return untilHeard(this.seat, "tray", undefined, click, refusal);
  }

  #find(id: number) {
    return this.#shown.get(id) ?? notYet("The icon is not in the tray.");
  }

  #refresh(): Promise<void> {
    const refresh = async () => {
      const read = [...this.#items.values()].map((item) => this.#read(item).catch(() => undefined));
      const now = (await Promise.all(read)).flatMap((tray) => tray ?? []);
      for (const [id, { state }] of this.#shown)
        if (!now.some((tray) => tray.state.id === id) && this.#shown.delete(id))
          this.onChange({ ...state, visible: false });
      for (const tray of now) {
        const before = this.#shown.get(tray.state.id)?.state;
        this.#shown.set(tray.state.id, tray);
        if (isDeepStrictEqual(before, tray.state)) continue;
        this.onChange(tray.state);
        this.seat.context.life.changed();
      }
    };
    this.#reading = this.#reading.then(refresh);
    return this.#reading;
  }

  async #read(item: Address) {
    const { bus } = this.seat;
    const [all] = await bus.call<[[string, Variant][]]>(item, "org.freedesktop.DBus.Properties.GetAll", "s", ITEM);
    const { Id, Status, Title, IconName, Menu } = dictionary(all) as Record<string, string>;
    const asked = this.#asked.get(Number(/\d+$/.exec(Id ?? "")));
    if (!asked || Status === "Passive") return undefined;
    const menu: Address = [item[0], Menu as string];
    const [, layout] = await bus.call<[number, Layout]>(menu, `${MENU}.GetLayout`, "iias", 0, -1, []);
    // With no title or image of its own, an item has the program's name and a stock icon.
    const [title = "", image = ""] = [asked.title && Title, asked.image && IconName];
    return { item, menu, state: { id: asked.id, title, image, visible: true, menu: itemsOf(layout, asked.menu) } };
  }
}
