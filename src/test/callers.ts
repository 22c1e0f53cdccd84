import { fileURLToPath } from "node:url";
import type { Location } from "@playwright/test";
import { OWN_CODE } from "../config/own-code.ts";

const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/gm;

/** The places in the stack, innermost first. With `callee`, those from its caller on. */
export function callers(callee?: (...args: never[]) => unknown): Location[] {
  const { stackTraceLimit } = Error;
  const holder = { stack: "" };
  Error.stackTraceLimit = 30;
  Error.captureStackTrace(holder, callee);
  Error.stackTraceLimit = stackTraceLimit;
  return placesIn(holder.stack);
}

export function placesIn(stack: string): Location[] {
  return Array.from(stack.matchAll(FRAME), ([, place = "", line, column]) => ({
    file: place.startsWith("file:") ? fileURLToPath(place) : place,
    line: Number(line),
    column: Number(column),
  }));
}

export function isDriversCode({ file }: Location): boolean {
  return file.startsWith(OWN_CODE);
}

export function isUsersCode(place: Location): boolean {
  return !isDriversCode(place) && !/^node:|[\\/]node_modules[\\/]/.test(place.file);
}
