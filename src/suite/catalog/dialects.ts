/** Turns the entries of `allTests`, in any dialect, into one shape. */
import type { RawTest } from "../app/shapes.ts";

export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface SuiteTest {
  /** Its place in `allTests`. */
  index: number;
  /** The manifest style's own id. A Kitchen Sink id is numbered and shifts, so that one is made from the name. */
  id: string;
  title: string;
  category: string;
  description: string;
  interactive: boolean;
  dialect: "manifest" | "kitchen-sink";
  apiSurface: string[];
  playgroundRoute?: string;
  uiSelectors: string[];
  platformCaveats: string[];
  /** Those of the definition. A Kitchen Sink 1.x test gives its own only as it runs. */
  instructions: string[];
  timeout?: number;
  /** Whether the body may ask for a verdict. One that does not ends when its window closes, or by itself. */
  takesVerdict: boolean;
  place: Place;
  raw: RawTest;
}

export function kebabCase(text: string): string {
  return (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join("-");
}

export function dialectOf({ fields }: RawTest): SuiteTest["dialect"] {
  return fields.name !== undefined && fields.title === undefined ? "kitchen-sink" : "manifest";
}

const text = (value: unknown) => (typeof value === "string" ? value : "");
const texts = (value: unknown) => [value].flat().map(text).filter(Boolean);

function normalize(raw: RawTest, index: number, place: Place): SuiteTest {
  const { fields } = raw;
  const dialect = dialectOf(raw);
  const title = text(fields.title ?? fields.name) || text(fields.id);
  return {
    index,
    id: (dialect === "manifest" && text(fields.id)) || kebabCase(title) || `test-${index + 1}`,
    title,
    category: text(fields.category),
    description: text(fields.description),
    interactive: Boolean(fields.interactive),
    dialect,
    apiSurface: texts(fields.apiSurface),
    playgroundRoute: text(fields.playgroundRoute).replace(/^views:\/\//, "") || undefined,
    uiSelectors: texts(fields.uiSelectors),
    platformCaveats: texts(fields.platformCaveats),
    instructions: texts(fields.instructions),
    timeout: typeof fields.timeout === "number" && fields.timeout > 0 ? fields.timeout : undefined,
    takesVerdict: dialect === "manifest" || /waitForUser(Verification|Action)/.test(raw.run ?? ""),
    place,
    raw,
  };
}

/** Kitchen Sink names may repeat. Those that do get their category in the id, and then a number. */
function separate(tests: SuiteTest[]): void {
  const repeated = () =>
    tests.filter(
      (test) => test.dialect === "kitchen-sink" && tests.some((other) => other !== test && other.id === test.id),
    );
  for (const test of repeated()) test.id = kebabCase(`${test.category} ${test.title}`);
  const counts = new Map<string, number>();
  for (const test of repeated()) {
    const count = (counts.get(test.id) ?? 0) + 1;
    counts.set(test.id, count);
    test.id += `-${count}`;
    test.title += ` (${count})`;
  }
}

export function normalizeAll(raws: RawTest[], places: Place[]): SuiteTest[] {
  const tests = raws.map((raw, index) => normalize(raw, index, places[index] as Place));
  separate(tests);
  return tests;
}

/** The title of its Playwright test. */
export function reportTitle({ dialect, id, category, title }: SuiteTest): string {
  return [dialect === "manifest" ? id : category, title].filter(Boolean).join(": ");
}
