/** Checks what each `defineTest` says. */
import { relative } from "node:path";
import { kebabCase, type SuiteTest } from "../catalog/dialects.ts";
import { duplicateIds } from "../catalog/lookup.ts";
import type { Problem } from "./problem.ts";

type Rule = [kind: string, holds: (value: unknown) => boolean];

const isText = (value: unknown) => typeof value === "string" && value.trim() !== "";
const isTexts = (value: unknown) => Array.isArray(value) && value.every(isText);
const TEXT: Rule = ["a text", isText];
const TEXTS: Rule = ["a list of texts", isTexts];

const RULES: Record<string, Rule> = {
  ...{ id: TEXT, title: TEXT, name: TEXT, category: TEXT, description: TEXT, playgroundRoute: TEXT },
  ...{ apiSurface: TEXTS, uiSelectors: TEXTS, instructions: TEXTS },
  interactive: ["true or false", (value) => typeof value === "boolean"],
  platformCaveats: ["a text or a list of texts", (value) => isText(value) || isTexts(value)],
  timeout: ["a number of milliseconds", (value) => typeof value === "number" && value >= 0],
};

const REQUIRED: Record<SuiteTest["dialect"], string[]> = {
  manifest: ["id", "title", "category", "description", "interactive", "apiSurface"],
  "kitchen-sink": ["name", "category"],
};

function faultsOf({ raw: { fields, run }, dialect }: SuiteTest): string[] {
  const missing = [...REQUIRED[dialect].filter((name) => fields[name] === undefined), ...(run ? [] : ["run"])];
  const faults = missing.map((name) => `lacks the required field ${name}.`);
  for (const [name, [kind, holds]] of Object.entries(RULES)) {
    if (fields[name] !== undefined && !holds(fields[name])) faults.push(`needs ${kind} as its ${name}.`);
  }
  const { id } = fields;
  if (dialect === "manifest" && typeof id === "string" && isText(id) && !/^[a-z0-9]+(-[a-z0-9]+)*$/.test(id)) {
    const better = kebabCase(id.replace(/([a-z0-9])([A-Z])/g, "$1 $2"));
    faults.push(
      `is not in kebab-case, which has a to z, digits and single hyphens${better === id ? "" : `: "${better}"`}.`,
    );
  }
  return faults;
}

export function checkDefinitions(tests: SuiteTest[]): Problem[] {
  return [
    ...tests.flatMap((test) => faultsOf(test).map((fault) => ({ ...test.place, message: `"${test.id}" ${fault}` }))),
    ...duplicateIds(tests).map(([{ id, place }, { place: first }]) => ({
      ...place,
      message: `"${id}" is a duplicate id. The first is at ${relative(".", first.file)}:${first.line}.`,
    })),
  ];
}
