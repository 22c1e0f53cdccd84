// Every one-line break of a project's TypeScript.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "@babel/parser";

const OPPOSITE = {
  ...{ "===": "!==", "!==": "===", "<": ">=", "<=": ">", ">": "<=", ">=": "<" },
  ...{ "+": "-", "-": "+", "*": "/", "/": "*", "&&": "||", "||": "&&", "??": "&&" },
};

/** What may stand in a node's place, each as the node to replace and its new text. */
function breaksOf(node, textOf) {
  switch (node.type) {
    case "ExpressionStatement":
      return [[node, ";"]];
    case "ReturnStatement":
      return [[node, node.argument ? "return;" : ";"]];
    case "IfStatement":
    case "ConditionalExpression":
      // A comparison is turned round by its own break.
      return node.test.type === "BinaryExpression" ? [] : [[node.test, `!(${textOf(node.test)})`]];
    case "BinaryExpression":
    case "LogicalExpression":
      return node.operator in OPPOSITE
        ? [[node, `((${textOf(node.left)}) ${OPPOSITE[node.operator]} (${textOf(node.right)}))`]]
        : [];
    case "BooleanLiteral":
      return [[node, String(!node.value)]];
    case "NumericLiteral":
      return [[node, String(2 * node.value + 1)]];
    case "StringLiteral":
    case "TemplateLiteral":
      return [[node, '"broken"']];
    default:
      return [];
  }
}

/** The nodes that run: no imports, types or comments. */
function* nodesOf(node) {
  if (Array.isArray(node)) for (const child of node) yield* nodesOf(child);
  if (!node?.type || /^(Import|Comment|TS(?!As|NonNull|Satisfies))/.test(node.type)) return;
  yield node;
  for (const child of Object.values(node)) yield* nodesOf(child);
}

export function mutantsOf(file, source) {
  const textOf = ({ start, end }) => source.slice(start, end);
  const lines = source.split("\n");
  const { program } = parse(source, { sourceType: "module", plugins: ["typescript"] });
  const seen = new Map();
  return [...nodesOf(program)]
    .flatMap((node) => breaksOf(node, textOf))
    .filter(([{ loc }]) => loc.start.line === loc.end.line)
    .map(([{ start, end, loc }, text]) => {
      const line = lines[loc.start.line - 1];
      // The id outlasts an edit to another line.
      const what = `${file}\n${line.trim()}\n${source.slice(start, end)}\n${text}`;
      seen.set(what, (seen.get(what) ?? 0) + 1);
      return {
        id: hash(`${what}\n${seen.get(what)}`),
        file,
        line: loc.start.line,
        change: `${source.slice(start, end)} → ${text}`,
        span: { start, end, text },
        source: source.slice(0, start) + text + source.slice(end),
      };
    });
}

export const hash = (text) => createHash("sha256").update(text).digest("hex").slice(0, 8);

/** Those of the app's code, which is all of `src/` but the suite. */
export function allMutants(project) {
  return readdirSync(join(project, "src"), { recursive: true })
    .map((path) => `src/${path.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(".ts") && !file.startsWith("src/tests/"))
    .sort()
    .flatMap((file) => mutantsOf(file, readFileSync(join(project, file), "utf8")));
}
