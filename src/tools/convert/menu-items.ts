import type { MenuItem } from "../../../driver/index.ts";

export interface PlacedItem {
  path: string[];
  item: MenuItem;
}

/** The items that a person sees and that a path of labels can name, without those that only open a submenu. */
export function visibleItems(items: MenuItem[], above: string[] = [], enabled = true): PlacedItem[] {
  const shown = items.filter(({ type, hidden, label }) => type !== "separator" && !hidden && label);
  return shown
    .filter((item) => !shown.some((other) => other !== item && other.label === item.label))
    .flatMap((item) => {
      const [path, usable] = [[...above, item.label], enabled && item.enabled];
      return item.submenu?.length
        ? visibleItems(item.submenu, path, usable)
        : [{ path, item: { ...item, enabled: usable } }];
    });
}

/** The items whose pick goes to the app. A role is carried out by the system. */
export function ownItems(items: MenuItem[]): PlacedItem[] {
  return visibleItems(items).filter(({ item }) => item.enabled && !item.role);
}
