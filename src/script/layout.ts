import { comment, quote } from "./literal.ts";

export interface ScriptParts {
  /** `automate` plays the suite's test with the id `name`, and `test` stands alone under that title. */
  kind: "automate" | "test";
  name: string;
  /** Source lines, not indented. */
  lines: string[];
  /** Source for the argument between the name and the function. */
  options?: string;
  /** Text for a comment above the script. */
  heading?: string;
}

const FIXTURES = ["app", "page", "person"];

/** The source of a file with one script. It imports and takes only what its lines use. */
export function scriptSource({ kind, name, lines, options, heading }: ScriptParts): string {
  const code = lines.map((line) => line.replace(/"(?:\\.|[^"\\])*"|\/\/.*/g, "")).join("\n");
  const uses = (word: string) => new RegExp(`(?<![\\w.$])${word}\\b`).test(code);
  const imports = [kind, ...["expect"].filter(uses)].sort();
  const fixtures = FIXTURES.filter(uses);
  const parameters = fixtures.length > 0 ? `{ ${fixtures.join(", ")} }` : "";
  return [
    `import { ${imports.join(", ")} } from "electrobun-driver/test";`,
    "",
    ...(heading ? comment(heading) : []),
    `${kind}(${[quote(name), options].filter(Boolean).join(", ")}, async (${parameters}) => {`,
    ...lines.map((line) => (line ? `  ${line}` : "")),
    "});",
    "",
  ].join("\n");
}
