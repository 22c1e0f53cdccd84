import type { FailOn } from "../../../../driver/index.ts";
import { comment, literal, quote } from "./literal.ts";
import { uses } from "./script.ts";

export interface ScriptParts {
  /** `automate` plays the suite's test with the id `name`, and `test` stands alone under that title. */
  kind: "automate" | "test";
  name: string;
  /** Statements, not indented. */
  lines: string[];
  /** Source for the options of `automate`, such as `{ quits: true }`. */
  options?: string;
  failOn?: FailOn;
  /** Text for a comment above the script. */
  heading?: string;
}

const FIXTURES = ["app", "page", "person"];

/** The source of a file with one script. It imports and takes only what its lines use. */
export function scriptSource({ kind, name, lines, options, failOn, heading }: ScriptParts): string {
  const isUsed = (name: string) => lines.some((line) => uses(line, name));
  const imports = [...new Set([kind, ...["expect", "test"].filter(isUsed)])].sort();
  const fixtures = FIXTURES.filter(isUsed);
  const parameters = fixtures.length > 0 ? `{ ${fixtures.join(", ")} }` : "";
  const launch = failOn && `{ failOn: ${literal(failOn)} }`;
  const all = [launch && kind === "automate" && `launch: ${launch}`, options?.slice(1, -1).trim()].filter(Boolean);
  const named = all.length > 0 ? `${quote(name)}, { ${all.join(", ")} }` : quote(name);
  return [
    `import { ${imports.join(", ")} } from "electrobun-driver/test";`,
    "",
    ...(launch && kind === "test" ? [`test.use({ electrobun: ${launch} });`, ""] : []),
    ...(heading ? comment(heading) : []),
    `${kind}(${named}, async (${parameters}) => {`,
    ...lines.flatMap((code) => code.split("\n")).map((line) => (line ? `  ${line}` : "")),
    "});",
    "",
  ].join("\n");
}
