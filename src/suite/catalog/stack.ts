/** Makes the stacks of a test's body point at the user's source. Bun has applied the bundle's source map already. */
import { isAbsolute } from "node:path";
import type { ErrorInfo } from "../../../driver/internal.ts";
import { isInside, isInstalled } from "../../../driver/internal.ts";
import { OWN_CODE } from "../../config/own-code.ts";
import type { Place } from "./dialects.ts";

const FRAME = /^\s+at (?:.*? \()?(.+):(\d+):(\d+)\)?$/;

export function framesOf(stack = ""): (Place & { text: string })[] {
  return stack.split("\n").flatMap((text) => {
    const [, file, line, column] = FRAME.exec(text) ?? [];
    if (!file || !isAbsolute(file) || isInside(OWN_CODE, file)) return [];
    return [{ file, line: Number(line), column: Number(column), text }];
  });
}

export function callerIn(stack: string | undefined): Place | undefined {
  const [frame] = framesOf(stack);
  return frame && { file: frame.file, line: frame.line, column: frame.column };
}

/** An error that the report shows at `place`. */
export function errorAt({ file, line, column }: Place, message: string, name = "Error"): Error {
  return Object.assign(new Error(message), { name, stack: `${name}: ${message}\n    at ${file}:${line}:${column}` });
}

export function bodyError({ name, message, stack }: ErrorInfo, test: Place): Error {
  const frames = framesOf(stack);
  if (frames.length === 0) return errorAt(test, message, name);
  // The report quotes the first frame, and the inside of the SDK or of the suite's own `expect` tells nothing.
  const first = frames.findIndex(({ file }) => (name === "AssertionError" ? file === test.file : !isInstalled(file)));
  const lines = frames.slice(Math.max(first, 0)).map(({ text }) => text);
  if (first < 0) lines.push(`    at ${test.file}:${test.line}:${test.column}`);
  return Object.assign(new Error(message), { name, stack: [`${name}: ${message}`, ...lines].join("\n") });
}
