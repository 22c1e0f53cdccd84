/** Carries the values that JSON would silently change: `undefined`, `NaN`, dates, maps, bytes and errors. */
import { describeError, type ErrorInfo, reviveError } from "./shapes.ts";

export const MAX_DEPTH = 100;

/** An object with an id under this key stands for a value that stays in the app. */
export const HANDLE = Symbol("handle");

export type Packed =
  | null
  | boolean
  | number
  | string
  | ["undefined"]
  | ["number" | "bigint" | "date" | "bytes" | "url" | "handle", string]
  | ["regexp", string, string]
  | ["error", ErrorInfo]
  | ["array" | "set", Packed[]]
  | ["object" | "map", [Packed, Packed][]];

export function pack(value: unknown, parents: unknown[] = []): Packed {
  if (value === null || typeof value === "boolean" || typeof value === "string") return value;
  if (typeof value === "number") {
    if (Object.is(value, -0)) return ["number", "-0"];
    return Number.isFinite(value) ? value : ["number", String(value)];
  }
  if (typeof value === "bigint") return ["bigint", String(value)];
  if (typeof value !== "object") return ["undefined"];
  if (HANDLE in value) return ["handle", value[HANDLE] as string];
  if (value instanceof Date) return ["date", String(value.getTime())];
  if (value instanceof URL) return ["url", value.href];
  if (value instanceof RegExp) return ["regexp", value.source, value.flags];
  if (value instanceof Error) return ["error", describeError(value)];
  if (value instanceof Uint8Array) return ["bytes", Buffer.from(value).toString("base64")];

  if (parents.includes(value)) throw new Error("A value that contains itself cannot cross to or from the app.");
  if (parents.length >= MAX_DEPTH) {
    throw new Error(`A value nested more than ${MAX_DEPTH} levels deep cannot cross to or from the app.`);
  }
  const path = [...parents, value];
  const child = (item: unknown) => pack(item, path);
  const pairs = (entries: [unknown, unknown][]) => entries.map(([k, v]): [Packed, Packed] => [child(k), child(v)]);
  if (Array.isArray(value)) return ["array", Array.from(value, child)];
  if (value instanceof Set) return ["set", Array.from(value, child)];
  if (value instanceof Map) return ["map", pairs([...value])];
  return ["object", pairs(Object.entries(value))];
}

export function unpack(packed: Packed, handle?: (id: string) => unknown): unknown {
  if (!Array.isArray(packed)) return packed;
  const child = (item: Packed) => unpack(item, handle);
  switch (packed[0]) {
    case "handle":
      return handle?.(packed[1]);
    case "undefined":
      return undefined;
    case "number":
      return Number(packed[1]);
    case "bigint":
      return BigInt(packed[1]);
    case "date":
      return new Date(Number(packed[1]));
    case "url":
      return new URL(packed[1]);
    case "bytes":
      return new Uint8Array(Buffer.from(packed[1], "base64"));
    case "regexp":
      return new RegExp(packed[1], packed[2]);
    case "error":
      return reviveError(packed[1]);
    case "array":
      return packed[1].map(child);
    case "set":
      return new Set(packed[1].map(child));
    case "map":
      return new Map(packed[1].map(([k, v]) => [child(k), child(v)]));
    case "object":
      return Object.fromEntries(packed[1].map(([k, v]) => [child(k), child(v)]));
  }
}

export function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((item) => nestsDeeperThan(item, levels - 1));
}
