/** Makes typed code behave as in a browser's console: it may `await`, has a last value, and its variables last. */
import { type AnyNode, type Pattern, type Program, parse } from "acorn";
import { print } from "./print.ts";

/** What the source gives. */
export type Outcome = { value: string } | { thrown: string };

const programOf = (code: string) => parse(code, { ecmaVersion: "latest", allowAwaitOutsideFunction: true });

/** `{ a: 1 }` is an object here, and not a block. */
function read(code: string): [string, Program] {
  const object = `(${code.replace(/;\s*$/, "")}\n)`;
  try {
    if (/^\s*\{/.test(code)) return [object, programOf(object)];
  } catch {
    // Then it is a block.
  }
  return [code, programOf(code)];
}

function namesIn(pattern: Pattern | null): string[] {
  if (pattern?.type === "Identifier") return [pattern.name];
  if (pattern?.type === "ArrayPattern") return pattern.elements.flatMap(namesIn);
  if (pattern?.type === "ObjectPattern")
    return pattern.properties.flatMap((field) => namesIn(field.type === "Property" ? field.value : field));
  if (pattern?.type === "RestElement") return namesIn(pattern.argument);
  return pattern?.type === "AssignmentPattern" ? namesIn(pattern.left) : [];
}

function declaredBy(node: AnyNode, isTop: boolean): string[] {
  if (node.type === "VariableDeclaration" && (isTop || node.kind === "var"))
    return node.declarations.flatMap(({ id }) => namesIn(id));
  return isTop && (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") ? namesIn(node.id) : [];
}

/** A node, and those in it that are in no function or class. */
function within(node: AnyNode): AnyNode[] {
  if (/Function|Class/.test(node.type)) return [node];
  const children = Object.values(node).flat();
  return [node, ...children.flatMap((child) => (typeof child?.type === "string" ? within(child) : []))];
}

/** An expression that runs the code, and resolves to its `Outcome`. It throws a syntax error at once. */
export function promptSource(typed: string): string {
  const [code, program] = read(typed);
  const nodes = within(program);
  let body = code;
  for (const node of nodes.toSorted((a, b) => b.start - a.start)) {
    if (node.type !== "ExpressionStatement") continue;
    const expression = code.slice(node.start, node.end).replace(/;$/, "");
    body = `${body.slice(0, node.start)}$value = (0, ${expression});${body.slice(node.end)}`;
  }
  const names = nodes.flatMap((node) => declaredBy(node, (program.body as AnyNode[]).includes(node)));
  const vars = nodes.flatMap((node) => declaredBy(node, false)).map((name) => `${name} = $scope.${name};`);
  // Later code reaches these very variables through `with`, so a `const` stays one and can still be declared anew.
  const kept = names.map((name) => `$keep("${name}", () => ${name}, ($new) => { ${name} = $new; });`);
  return `(async ($print, $scope, $value) => {
    const $keep = (name, get, set) => Object.defineProperty($scope, name, { get, set, configurable: true });
    try {
      with ($scope) await (async () => { ${[...vars, ...kept].join("")}\n${body}\n})();
      return { value: $print(await $value) };
    } catch (thrown) {
      return { thrown: (thrown instanceof Error ? "" : "Uncaught ") + $print(thrown) };
    }
  })(${print}, (globalThis[Symbol.for("electrobun-driver.prompt")] ??= Object.create(null)))`;
}
