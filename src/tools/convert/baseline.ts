/** Decides what a draft's baseline has to mask, from how the window looked in two runs. */
import pixelmatch from "pixelmatch";
import { PNG } from "pngjs";
import type { Point } from "../../../driver/index.ts";
import { tagSource } from "../drive/script/script.ts";
import { type Box, boxesAt, type Contents, holds } from "./in-page.ts";
import { regionSource } from "./surfaces.ts";
import type { Visit } from "./visit.ts";
import { hasWildcard } from "./wildcards.ts";

export interface Sight {
  picture: PNG;
  contents: Contents;
}

/** Source for the locators to mask, or why there can be no baseline. */
export type Baseline = { masks: string[] } | { lacking: string };

/** Shares of the window. A region above the first has only its lines masked. */
const LARGE_REGION = 0.4;
const MOST_MASKED = 0.7;
const CELL = 8;

export async function takeSight({ app, page, surfaces }: Visit): Promise<Sight | undefined> {
  const contents = surfaces[0]?.contents;
  if (!page || !contents) return undefined;
  const png = await app.screenshot(page, { timeout: 3000 }).catch(() => app.screenshot(page, { steady: false }));
  return { picture: PNG.sync.read(png), contents };
}

function shareOf(boxes: Box[], { width, height }: Contents): number {
  let covered = 0;
  for (let x = 0; x < width; x += CELL)
    for (let y = 0; y < height; y += CELL) covered += Number(boxes.some((box) => holds(box, { x, y })));
  return (covered * CELL * CELL) / (width * height);
}

/** What shows a time or a path, or another text than before. Two pictures within a minute would not tell. */
function unsteadyText(visit: Visit, now: Contents, before: Contents): Box[] {
  const isFleeting = (text: string) => hasWildcard(visit.generalize(text));
  const texts = now.regions.flatMap(({ css, box, lines }) => {
    const earlier = before.regions.find((region) => region.css === css)?.lines ?? [];
    const unsteady = lines.filter(({ text }, index) => isFleeting(text) || text !== earlier[index]?.text);
    if (unsteady.length === 0) return [];
    return shareOf([box], now) < LARGE_REGION || unsteady.length > 3 ? [box] : unsteady.map((line) => line.box);
  });
  return [...texts, ...now.controls.filter(({ value }) => isFleeting(value)).map(({ box }) => box)];
}

/** One point of each cell in which the pictures differ outside the boxes. */
function differences(a: PNG, b: PNG, scale: number, boxes: Box[]): Point[] {
  const diff = new Uint8Array(a.data.length);
  pixelmatch(a.data, b.data, diff, a.width, a.height, { diffMask: true });
  const cells = new Map<string, Point>();
  for (let pixel = 0; pixel < a.width * a.height; pixel++) {
    if (diff[pixel * 4 + 3] === 0) continue;
    const point = { x: (pixel % a.width) / scale, y: Math.floor(pixel / a.width) / scale };
    if (!boxes.some((box) => holds(box, point))) cells.set(`${(point.x / CELL) | 0} ${(point.y / CELL) | 0}`, point);
  }
  return [...cells.values()];
}

export async function planBaseline(visit: Visit, before: Sight): Promise<Baseline> {
  const sight = await takeSight(visit);
  if (!sight || !visit.page) return { lacking: "the window was gone" };
  const { picture, contents } = sight;
  if (picture.width !== before.picture.width || picture.height !== before.picture.height)
    return { lacking: "the window's size differed between two runs" };
  const isSteady = (id?: number) => {
    const inside = visit.surfaces.find(({ layer }) => layer?.id === id)?.contents;
    return inside && unsteadyText(visit, inside, inside).length === 0;
  };
  const tags = contents.tags.filter(({ id }) => !isSteady(id)).map(({ box }) => box);
  const boxes = [...tags, ...unsteadyText(visit, contents, before.contents)];
  const points = differences(picture, before.picture, picture.width / contents.width, boxes);
  boxes.push(...(await boxesAt(visit.page, points)));
  if (shareOf(boxes, contents) > MOST_MASKED) return { lacking: "most of the window differs from run to run" };

  const isWithin = (inner: Box, outer: Box) =>
    holds(outer, inner) && holds(outer, { x: inner.x + inner.width - 1, y: inner.y + inner.height - 1 });
  const needed: Box[] = [];
  for (const box of boxes.toSorted((a, b) => b.width * b.height - a.width * a.height))
    if (!needed.some((outer) => outer.css === box.css || isWithin(box, outer))) needed.push(box);
  const masks = needed.map(({ css }) => {
    const tag = contents.tags.findIndex(({ box }) => box.css === css);
    return tag >= 0 ? tagSource(tag, contents.tags.length) : regionSource(css);
  });
  return { masks };
}
