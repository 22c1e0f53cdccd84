import type { Picture } from "../image/picture.ts";
import type { Layered } from "../pages/layers.ts";
import { checkEach, flag, text } from "../utils/checks.ts";
import { TimeoutError } from "../utils/errors.ts";
import { CAPTURE_CHECKS, type ScreenshotOptions, type Target } from "./options.ts";
import { saveAtomically } from "./save.ts";
import { watch } from "./watch.ts";

export type { ScreenshotOptions } from "./options.ts";

/** A PNG of `target` as a person sees it, with the webviews over it drawn in. */
export async function capture(app: Layered, target: Target, options: ScreenshotOptions = {}): Promise<Buffer> {
  checkEach("screenshot", options, { ...CAPTURE_CHECKS, path: text, steady: flag });
  let last: Picture | undefined;
  const isSteady = await watch(app, target, options, async ({ picture }) => {
    const previous = last;
    last = picture;
    return options.steady === false || (!!previous && picture.equals(previous));
  });
  if (!isSteady || !last) {
    throw new TimeoutError(
      'The picture kept changing until the timeout. Cover what moves with "mask", hold a GPU surface still with its hold(), or take it as it is with "steady: false".',
    );
  }
  const png = await last.png();
  if (options.path) saveAtomically(options.path, png);
  return png;
}
