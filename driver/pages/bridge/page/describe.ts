import type { Remote } from "./types.ts";

/** Runs in the page. Describes a value as WebKit's inspector does, without calling its getters. */
export function describe(value: unknown): Remote {
  const brief = (value: unknown): Remote => {
    const type = typeof value;
    if (value === null) return { type, subtype: "null", value, description: "null" };
    if (type === "number" && (!Number.isFinite(value) || Object.is(value, -0)))
      return { type, description: Object.is(value, -0) ? "-0" : String(value) };
    if (type === "bigint") return { type, description: `${value}n` };
    if (type === "symbol" || type === "function") return { type, description: String(value) };
    if (type !== "object") return { type, value, description: String(value).slice(0, 1000) };
    const className = Object.prototype.toString.call(value).slice(8, -1);
    const known = { type, className, description: Object.getPrototypeOf(value)?.constructor?.name || className };
    if (Array.isArray(value)) return { ...known, subtype: "array" };
    if (/^(?:Error|DOMException|Date|RegExp)$/.test(className))
      return {
        ...known,
        subtype: className.replace("DOMException", "Error").toLowerCase(),
        description: String(value),
      };
    try {
      // Unlike `instanceof`, this also knows the nodes of other frames.
      document.hasChildNodes.call(value);
      return { ...known, subtype: "node", description: `JSHandle@node` };
    } catch {
      return known;
    }
  };
  try {
    const described = brief(value);
    if (described.subtype !== "array" && described.description !== "Object") return described;
    const names = Object.keys(value as object).slice(0, described.subtype ? 100 : 5);
    const textOf = (name: string) => brief(Object.getOwnPropertyDescriptor(value, name)?.value).description ?? "";
    return { ...described, preview: names.map((name) => [name, textOf(name).slice(0, 100)]) };
  } catch {
    // A window of another origin, or a revoked proxy.
    return { type: typeof value, description: "Object" };
  }
}
