/** Checks on options. Configs are often plain JavaScript, and a misspelt option would silently test something else. */
import { inspect } from "node:util";
import { closest } from "fastest-levenshtein";
import { SetupError } from "./errors.ts";

export type Check = [wanted: string, holds: (value: unknown) => boolean];
export type Checks<Options> = Record<keyof Options, Check>;

export const text: Check = ["a string", (value) => typeof value === "string" && value !== ""];
export const flag: Check = ["true or false", (value) => typeof value === "boolean"];
export const table: Check = [
  "an object",
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
];
export const milliseconds: Check = ["a number of milliseconds", (value) => typeof value === "number" && value >= 0];
export const portNumber: Check = [
  "a port number",
  (value) => Number.isInteger(value) && (value as number) > 0 && (value as number) < 65536,
];

export const textPattern: Check = [
  "a string or a RegExp",
  (value) => typeof value === "string" || value instanceof RegExp,
];

export function oneOf(...names: string[]): Check {
  return [`one of ${names.join(", ")}`, (value) => names.includes(value as string)];
}

export function eachOf([wanted, holds]: Check): Check {
  return [`a list, each ${wanted}`, (value) => Array.isArray(value) && value.every(holds)];
}

/** `owner` is the call that takes the options. */
export function checkEach<Options extends object>(owner: string, options: Options, checks: Checks<Options>): void {
  if (!table[1](options)) throw new SetupError(`${owner} takes its options as an object, not ${brief(options)}.`);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(checks, name)) {
      const names = Object.keys(checks);
      throw new SetupError(
        `${owner} has no option "${name}". Did you mean "${closest(name, names)}"? It has: ${names.join(", ")}.`,
      );
    }
    const [wanted, holds] = checks[name as keyof Options];
    if (!holds(value)) throw new SetupError(`The option "${name}" must be ${wanted}, not ${brief(value)}.`);
  }
}

/** Any value in a few words, also one that JSON cannot show, such as NaN or a page. */
export function brief(value: unknown): string {
  if (value instanceof Promise) return "a promise";
  const words = typeof value === "string" ? JSON.stringify(value) : inspect(value, { depth: 1, breakLength: Infinity });
  return words.length > 100 ? `${words.slice(0, 100)}…` : words;
}
