/** Puts text from an app into a script so that it stays text. */

/** Control characters, line separators and the marks that reorder or hide what an editor shows. */
const UNSEEN = /[\p{Cc}\p{Zl}\p{Zp}\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/gu;

/** For source in which such characters can stand only inside literals. */
export function escapeUnseen(source: string): string {
  return source.replace(UNSEEN, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function quote(text: string): string {
  return escapeUnseen(JSON.stringify(text));
}

/** Source for plain data, on one line. Fields that are undefined are left out. */
export function literal(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return String(value);
  const fields = Object.entries(value).flatMap(([name, field]) =>
    field === undefined ? [] : `${/^[a-z]\w*$/i.test(name) ? name : `[${quote(name)}]`}: ${literal(field)}`,
  );
  return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
}

/** A `//` line for each line of `text`. */
export function comment(text: string): string[] {
  return text.split(/\r\n|[\n\r\u2028\u2029]/).map((line) => `// ${line.replace(UNSEEN, " ")}`.trimEnd());
}
