/** With `desktop: "real"`, a picture is read from the screen and not put together from those of its webviews. */
import type { Page } from "playwright-core";
import { atOrigin } from "./geometry.ts";
import type { Picture } from "./picture.ts";
import type { Part } from "./shot.ts";

const screens = new WeakMap<Page, () => Promise<Picture>>();

/** `read` gives the whole window that `page` is in. */
export function readFromScreen(page: Page, read: () => Promise<Picture>): void {
  screens.set(page, read);
}

/** What to show for the `parts` that the webviews have just drawn. */
export async function asOnScreen(page: Page, parts: Part[]): Promise<Part[]> {
  const picture = await screens.get(page)?.();
  return picture ? [{ picture, frame: atOrigin(picture), holes: [], name: "the window on the screen" }] : parts;
}
