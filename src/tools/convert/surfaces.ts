/** The documents of a playground: its own, and those of its webview tags. */
import type { Page } from "playwright-core";
import type { App, Layer } from "../../../driver/index.ts";
import { quote } from "../drive/script/literal.ts";
import { type Script, tagSource } from "../drive/script/script.ts";
import { type Contents, readContents } from "./in-page.ts";

export interface Stage {
  app: App;
  page: Page;
}

export interface Surface {
  /** Its page in a script. */
  source: string;
  page: Page;
  /** Finds its page in another launch. */
  find(stage: Stage): Promise<Page>;
  /** None for a site, which may be there on one machine and not on the next. */
  contents?: Contents;
  layer?: Layer;
  /** Which of the document's tags it is. */
  index?: number;
  /** For a tag that is not wholly in its window: what scrolls it there. */
  reveal?: { source: string; run(stage: Stage): Promise<void> };
}

const TAG = "electrobun-webview";

export function regionSource(css: string, page = "page"): string {
  const role = /^\[role=(\w+)\]$/.exec(css)?.[1];
  const testId = /^\[data-testid=(".*")\]$/.exec(css)?.[1];
  if (role) return `${page}.getByRole("${role}")`;
  return testId ? `${page}.getByTestId(${quote(JSON.parse(testId))})` : `${page}.locator(${quote(css)})`;
}

/** The window's own comes first. */
export async function readSurfaces({ app, page }: Stage): Promise<Surface[]> {
  const contents = await readContents(page);
  const surfaces: Surface[] = [{ source: "page", page, contents, find: async (stage) => stage.page }];
  const layers = contents.tags.length > 0 ? (await app.layers(page)).layers : [];
  for (const [index, { id, isRemote, box }] of contents.tags.entries()) {
    const layer = layers.find((one) => one.id === id);
    if (!layer) continue;
    const isOwn = !isRemote && !layer.page.url().startsWith("chrome-error:");
    const tag = tagSource(index, contents.tags.length);
    const isInView =
      Math.min(box.x, box.y, contents.width - box.x - box.width, contents.height - box.y - box.height) > -1;
    const scroll = (stage: Stage) => stage.page.locator(TAG).nth(index).scrollIntoViewIfNeeded();
    surfaces.push({
      source: `(await app.webview(${tag}))`,
      reveal: isInView ? undefined : { source: `${tag}.scrollIntoViewIfNeeded()`, run: scroll },
      page: layer.page,
      find: (stage) => stage.app.webview(stage.page.locator(TAG).nth(index)),
      contents: isOwn ? await readContents(layer.page) : undefined,
      layer,
      index,
    });
  }
  return surfaces;
}

const TAG_PAGE = /\((await app\.webview\(page\.locator\("electrobun-webview"\)(?:\.nth\(\d+\))?\))\)/g;

/** A statement with a variable for each tag's page. One that is not `known` by its value is declared now. */
export function withTagVariables(script: Script, code: string, known: Map<string, string>): string {
  return code.replace(TAG_PAGE, (_, value: string) => {
    const name = known.get(value) ?? script.declare("tag", value);
    known.set(value, name);
    return name;
  });
}
