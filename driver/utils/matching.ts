import { isDeepStrictEqual } from "node:util";

/** The fields to look for. A string must be equal, a `RegExp` must match, and an object may have more fields. */
export type Pattern<T> = T extends string ? T | RegExp : T extends object ? { [K in keyof T]?: Pattern<T[K]> } : T;

export function matches(value: unknown, pattern: unknown): boolean {
  if (pattern instanceof RegExp) return typeof value === "string" && value.search(pattern) !== -1;
  if (typeof pattern !== "object" || pattern === null) return isDeepStrictEqual(value, pattern);
  // Such as `expect.any(Number)`.
  if ("asymmetricMatch" in pattern) return (pattern.asymmetricMatch as (value: unknown) => boolean)(value);
  if (typeof value !== "object" || value === null) return false;
  if (Array.isArray(pattern)) {
    return (
      Array.isArray(value) && value.length === pattern.length && pattern.every((item, i) => matches(value[i], item))
    );
  }
  if (Object.getPrototypeOf(pattern) !== Object.prototype) return isDeepStrictEqual(value, pattern);
  return Object.entries(pattern).every(
    ([key, wanted]) => wanted === undefined || matches(Reflect.get(value, key), wanted),
  );
}

/** A pattern or a value, for a message. */
export function show(value: unknown): string {
  if (value instanceof RegExp || value === undefined) return String(value);
  return JSON.stringify(value, (key, item) =>
    key === "page" ? undefined : item instanceof RegExp ? String(item) : item,
  );
}
