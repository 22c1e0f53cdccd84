/** Finds where in the user's source each test is defined. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { Build } from "../../../driver/internal.ts";
import { isInside } from "../../../driver/internal.ts";
import type { RawTest } from "../app/shapes.ts";
import { dialectOf, type Place } from "./dialects.ts";

/** A string literal that is the value of a property that can name a test. */
const NAMING = /\b(id|name|title)["']?\s*:\s*(["'`])((?:\\.|(?!\2)[^\\\n])*)\2/g;

export function placeAt(file: string, text: string, offset: number): Place {
  const before = text.slice(0, offset);
  return { file, line: before.split("\n").length, column: offset - before.lastIndexOf("\n") };
}

function namings(map: TraceMap, sdkFolder: string): Map<string, Place[]> {
  const found = new Map<string, Place[]>();
  map.sources.forEach((file, index) => {
    if (!file || /[\\/]node_modules[\\/]/.test(file) || isInside(sdkFolder, file)) return;
    const text = map.sourcesContent?.[index] ?? "";
    for (const match of text.matchAll(NAMING)) {
      const key = `${match[1]}=${match[3]?.replace(/\\(.)/g, "$1")}`;
      found.set(key, [...(found.get(key) ?? []), placeAt(file, text, match.index)]);
    }
  });
  return found;
}

/**
 * A suite may bring its own `defineTest`, so no call can be caught. A test is found by the literal that names it, and
 * where that is computed or not unique, by its body's place in the bundle.
 */
export function locateTests(tests: RawTest[], { app, project }: Build, suite: string): Place[] {
  const bundleFile = join(app, "bun", "index.js");
  const map = new TraceMap(readFileSync(`${bundleFile}.map`, "utf8"));
  const named = namings(map, project.sdk.folder);
  const taken = new Set<Place>();
  let bundle: string | undefined;

  const placeOfBody = (run = ""): Place | undefined => {
    bundle ??= readFileSync(bundleFile, "utf8");
    const offset = bundle.indexOf(run);
    if (offset < 0 || offset !== bundle.lastIndexOf(run)) return undefined;
    // The first mapping of a method may be at its parameters rather than at `async`.
    const at = placeAt(bundleFile, bundle, offset + run.indexOf("("));
    const { source, line, column } = originalPositionFor(map, { line: at.line, column: at.column - 1 });
    return source === null ? undefined : { file: source, line, column: column + 1 };
  };

  return tests.map((test) => {
    const field = dialectOf(test) === "kitchen-sink" ? "name" : typeof test.fields.id === "string" ? "id" : "title";
    const all = named.get(`${field}=${test.fields[field]}`) ?? [];
    if (all.length === 1) return all[0] as Place;
    const body = placeOfBody(test.run);
    const free = all.filter((place) => !taken.has(place));
    const near = free.findLast(({ file, line }) => file === body?.file && line <= body.line);
    const inSuite = free.find(({ file }) => isInside(join(suite, ".."), file));
    const place = near ?? inSuite ?? body ?? free[0] ?? { file: suite, line: 1, column: 1 };
    taken.add(place);
    return place;
  });
}
