/** A baseline that shows nothing goes on passing whatever breaks. */
import type { Page } from "playwright-core";
import type { App } from "../../driver/index.ts";
import type { Picture } from "../../driver/internal.ts";
import { contextOfApp, Surface, withoutSteps, wordsOf } from "../../driver/internal.ts";

/** Records the fault if `picture` is about to be such a baseline. Gives its message if `failOn` forbids storing it. */
export async function refuseBlank(
  app: App,
  holder: Page | Surface,
  picture: Picture,
  file: string,
): Promise<string | undefined> {
  const cause = (await absence(app, holder)) ?? (await oneColour(picture));
  if (!cause) return undefined;
  const { journal } = contextOfApp(app);
  const refused = journal.fails("blank-baseline");
  const message = `The baseline ${file} ${refused ? "was not stored, because it would be" : "is"} blank: ${cause}.`;
  journal.fault(message, "blank-baseline");
  return refused ? message : undefined;
}

async function absence(app: App, holder: Page | Surface): Promise<string | undefined> {
  if (!app.info.hasAgent || app.pendingDialog()) return undefined;
  const window = holder instanceof Surface ? holder.browserWindow : app.browserWindow(holder);
  const { visible, minimized } = await withoutSteps(() => window.state());
  if (visible && !minimized) return undefined;
  return `its window is not shown, but ${visible ? "minimized" : "hidden"}`;
}

async function oneColour(picture: Picture): Promise<string | undefined> {
  const pixels = await picture.pixels();
  const words = wordsOf(pixels);
  if (words.some((pixel) => pixel !== words[0])) return undefined;
  const colour = Buffer.from(pixels.data.subarray(0, pixels.data[3] === 255 ? 3 : 4)).toString("hex");
  return `it has one colour, #${colour}. Wait for what should be in the picture, or assert a colour with toHaveCSS`;
}
