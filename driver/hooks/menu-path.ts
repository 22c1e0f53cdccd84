import { notYet } from "../core/life.ts";
import type { MenuPath } from "../core/types.ts";
import type { MenuItem } from "../protocol/shapes.ts";
import { listOf } from "../utils/errors.ts";
import { canonicalAccelerator, keysOf } from "./accelerator.ts";

export function showPath(path: MenuPath): string {
  return typeof path === "string" ? path : path.join(" > ");
}

const plain = (text: string) => text.normalize().trim();

/** Every chain of items that `path` can mean. A label may itself hold a ">". */
function chains<Item extends MenuItem>(items: Item[], path: MenuPath): { found: Item[][]; nearest: Item[] } {
  const found: Item[][] = [];
  let nearest: Item[] = [];
  const walk = (level: Item[], rest: MenuPath, above: Item[]) => {
    if (above.length > nearest.length) nearest = above;
    const entries = level.filter(({ type }) => type !== "separator");
    for (const item of entries) {
      const label = plain(item.label);
      let next: MenuPath;
      if (typeof rest === "string") {
        const after = rest.startsWith(label) ? rest.slice(label.length).trimStart() : undefined;
        if (after === undefined || (after !== "" && !/^>\s*\S/.test(after))) continue;
        next = after.slice(1).trimStart();
      } else {
        const [first] = rest;
        const named =
          typeof first === "number"
            ? entries.filter(({ hidden }) => !hidden)[first] === item
            : first !== undefined && plain(first) === label;
        if (!named) continue;
        next = rest.slice(1);
      }
      if (next.length === 0) found.push([...above, item]);
      else walk((item.submenu ?? []) as Item[], next, [...above, item]);
    }
  };
  walk(items, typeof path === "string" ? plain(path) : path, []);
  return { found, nearest };
}

function listing(items: MenuItem[]): string {
  const visible = items.filter(({ type, hidden }) => type !== "separator" && !hidden);
  return listOf(visible.map(({ label, enabled }) => `${label || '""'}${enabled ? "" : " (disabled)"}`));
}

function contents(root: MenuItem[], above: MenuItem[]): string {
  const parent = above.at(-1);
  if (!parent) return `The menu has: ${listing(root)}.`;
  return `"${above.map(({ label }) => label).join(" > ")}" has: ${listing(parent.submenu ?? [])}.`;
}

/** The item at `path` and the items above it. Visible items come before hidden ones. Throws `NotYet` if there is none. */
export function findMenuItem<Item extends MenuItem>(items: Item[], path: MenuPath): Item[] {
  const { found, nearest } = chains(items, path);
  const visible = found.filter((chain) => !chain.some(({ hidden }) => hidden));
  if (visible.length > 1) {
    throw new Error(
      `"${showPath(path)}" names ${visible.length} menu items. Give a list, with a position for a repeated label: ["File", 0].`,
    );
  }
  return visible[0] ?? found[0] ?? notYet(`No menu item "${showPath(path)}". ${contents(items, nearest)}`);
}

/** The item at `path`, if a person could pick it now. */
export function pickableMenuItem<Item extends MenuItem>(items: Item[], path: MenuPath): Item {
  const chain = findMenuItem(items, path);
  chain.forEach(({ hidden, enabled, label }, depth) => {
    if (!hidden && enabled) return;
    const which = depth === chain.length - 1 ? "is" : `is under "${label}", which is`;
    notYet(
      `The menu item "${showPath(path)}" ${which} ${hidden ? "hidden" : "disabled"}. ${contents(items, chain.slice(0, depth))}`,
    );
  });
  const item = chain.at(-1) as Item;
  if (item.submenu?.length) notYet(`The menu item "${showPath(path)}" opens a submenu. ${contents(items, chain)}`);
  return item;
}

/** The keys that the library gives an item of the application menu that has a role and no accelerator. */
const ROLE_KEYS = new Map([
  ["undo", "CmdOrCtrl+Z"],
  ["redo", "CmdOrCtrl+Shift+Z"],
  ["cut", "CmdOrCtrl+X"],
  ["copy", "CmdOrCtrl+C"],
  ["paste", "CmdOrCtrl+V"],
  ["pasteAndMatchStyle", "CmdOrCtrl+Option+Shift+V"],
  ["selectAll", "CmdOrCtrl+A"],
]);

/** The library adds Command to any key that stands alone on macOS, and Control to a letter elsewhere. */
const BARE_KEY = process.platform === "darwin" ? /^[^+]+$/ : /^[a-z]$/i;

function acceleratorsOf({ accelerator, role = "" }: MenuItem, isApplications: boolean): string[] {
  const own = accelerator || (isApplications && ROLE_KEYS.get(role));
  return own ? [BARE_KEY.test(own) ? `CmdOrCtrl+${own}` : own] : [];
}

/** The first item that has these keys and that a person could pick now, as the system finds it. */
export function menuItemWithKeys<Item extends MenuItem>(items: Item[], accelerator: string, menu: string): Item {
  const keys = keysOf(accelerator);
  const walk = (level: Item[], above: Item[]): Item[][] =>
    level.flatMap((item) =>
      item.submenu?.length ? walk(item.submenu as Item[], [...above, item]) : [[...above, item]],
    );
  const keyed = walk(items, []).flatMap((chain) =>
    acceleratorsOf(chain.at(-1) as Item, menu === "application menu").map((spelling) => {
      const name = showPath(chain.map(({ label }) => label));
      return { chain, spelling, name, obstacle: chain.find(({ hidden, enabled }) => hidden || !enabled) };
    }),
  );
  const found = keyed.filter(({ spelling }) => canonicalAccelerator(spelling) === keys);
  const match = found.find(({ obstacle }) => !obstacle) ?? found[0];
  if (!match) {
    const all = listOf(keyed.map(({ spelling, name }) => `${spelling} (${name})`));
    const why =
      menu === "tray menu" && keyed.length === 0 ? " Electrobun's SDK drops the accelerators of a tray's items." : "";
    return notYet(`No menu item has the keys ${accelerator}. The menu has: ${all}.${why}`);
  }
  if (match.obstacle) {
    const { label, hidden } = match.obstacle;
    notYet(`${accelerator} is the menu item "${match.name}", and "${label}" is ${hidden ? "hidden" : "disabled"}.`);
  }
  return match.chain.at(-1) as Item;
}
