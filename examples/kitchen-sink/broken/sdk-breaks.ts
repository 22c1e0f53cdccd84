/** Puts one-line breaks into an SDK, each behind a switch, so that one build serves them all. */
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "@babel/parser";
import { hash, mutantsOf } from "../../../scripts/mutate/mutants.js";

export interface SdkBreak {
  id: string;
  file: string;
  line: number;
  change: string;
  span: { start: number; end: number; text: string };
}

/** What the interactive tests are about. */
const FILES = [
  ...["ApplicationMenu", "ContextMenu", "Tray", "Utils", "BrowserWindow", "BrowserView"].map(
    (name) => `sdks/main/core/${name}.ts`,
  ),
  "sdks/main/proc/native.ts",
  ...["dragRegions", "webviewTag", "overlaySync"].map((name) => `preload/${name}.ts`),
];
const DRAWN = 400;

/** Says whether this break is the one that is on. With none on, it prints each that is reached. */
const SWITCH = `var broken = (globalThis.__broken ??= ((on, said) => (id) => {
  if (!on && !said.has(id) && said.add(id)) console.debug("reached " + id);
  return id === on;
})(globalThis.KITCHEN_BREAK ?? process.env.KITCHEN_BREAK, new Set()));`.replace(/\n\s*/g, " ");

function withSwitches(source: string, breaks: SdkBreak[]): string {
  for (const { id, span } of breaks.toSorted((a, b) => b.span.start - a.span.start)) {
    const [right, wrong] = [source.slice(span.start, span.end), span.text];
    const both = wrong.endsWith(";")
      ? `{ if (broken("${id}")) { ${wrong} } else { ${right} } }`
      : `(broken("${id}") ? (${wrong}) : (${right}))`;
    source = source.slice(0, span.start) + both + source.slice(span.end);
  }
  return SWITCH + source;
}

function parses(source: string): boolean {
  try {
    return Boolean(parse(source, { sourceType: "module", plugins: ["typescript"] }));
  } catch {
    return false;
  }
}

/** Edits the devkit of a checkout of 2.x. Returns the breaks in the order that the seed gives them. */
export function breakSdk(kitchen: string, seed: string): SdkBreak[] {
  const path = (file: string) => join(kitchen, ".hutch/devkit/api", file);
  const sources = new Map(FILES.map((file) => [file, readFileSync(path(file), "utf8")]));
  const all: SdkBreak[] = [...sources].flatMap(([file, source]) => mutantsOf(file, source));
  const order = new Map(all.map(({ id }) => [id, hash(seed + id)]));
  all.sort((a, b) => (order.get(a.id) as string).localeCompare(order.get(b.id) as string));

  const drawn: SdkBreak[] = [];
  for (const one of all.slice(0, DRAWN)) {
    const overlaps = ({ file, span }: SdkBreak) =>
      file === one.file && span.start < one.span.end && one.span.start < span.end;
    // A literal that is a property's name cannot be switched.
    if (!drawn.some(overlaps) && parses(withSwitches(sources.get(one.file) as string, [one]))) drawn.push(one);
  }
  for (const [file, source] of sources) {
    const own = drawn.filter((one) => one.file === file);
    writeFileSync(path(file), withSwitches(source, own));
  }

  execFileSync(process.env.ELECTROBUN_DRIVER_BUN ?? "bun", [path("preload/build.ts")]);
  const compiled = path("preload/.generated/compiled.ts");
  const told = '"globalThis.KITCHEN_BREAK = " + JSON.stringify(process.env.KITCHEN_BREAK ?? "") + ";" + ';
  writeFileSync(compiled, readFileSync(compiled, "utf8").replace(/^export const \w+ = /gm, `$&${told}`));
  return drawn;
}
