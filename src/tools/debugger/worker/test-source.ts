import { readFileSync } from "node:fs";
import { relative } from "node:path";
import type { Location } from "@playwright/test";
import type { State, Step } from "../../drive/state.ts";

const LOOKS_LIKE_A_STEP =
  /^(?!\s*(\/\/|\/?\*)).*(\bawait\b|\bexpect[.(]|\.waitFor[A-Z]|\bdialog\.(accept|choose|dismiss)\()/;

/** The source of the test, and of whatever files its steps are in. */
export class TestSource {
  readonly #files = new Map<string, string[]>();

  constructor(private readonly test: Omit<Location, "column">) {}

  /** With `hasSteps`, it tells the lines of the test's function that look like steps. */
  view(hasSteps: boolean): State["source"] {
    const { file, line } = this.test;
    const lines = this.#linesOf(file);
    const indent = (text = "") => text.search(/\S/);
    const end = lines.findIndex(
      (text, index) =>
        index >= line && text.trim() && indent(text) <= indent(lines[line - 1]) && !/[{(]$/.test(text.trim()),
    );
    const body = hasSteps ? lines.slice(line - 1, end < 0 ? undefined : end) : [];
    const stepLines = body.flatMap((text, index) => (LOOKS_LIKE_A_STEP.test(text) ? line + index : []));
    return { file: relative(".", file), lines, stepLines };
  }

  /** `places` are the user's part of the stack, innermost first. */
  locate(places: Location[]): Pick<Step, "source" | "lines"> {
    const [first] = places;
    const lines = places.filter(({ file }) => file === this.test.file).map(({ line }) => line);
    if (!first) return { lines };
    const code = this.#linesOf(first.file)[first.line - 1]?.trim() ?? "";
    return { source: { file: relative(".", first.file), line: first.line, code }, lines };
  }

  #linesOf(file: string): string[] {
    try {
      this.#files.set(file, this.#files.get(file) ?? readFileSync(file, "utf8").trimEnd().split(/\r?\n/));
    } catch {
      // A source map may name a file that is not here.
    }
    return this.#files.get(file) ?? [];
  }
}
