/** The two ways to read a file dialog's `allowedFileTypes`. */
import { basename } from "node:path";

/** As Electrobun documents them: extensions, with or without "*." in front. */
export function extensionsIn(types: string): string[] {
  return types.split(",").flatMap(
    (type) =>
      type
        .trim()
        .replace(/^\*?\./, "")
        .toLowerCase() || [],
  );
}

export function isOfType(path: string, types: string): boolean {
  const extensions = extensionsIn(types);
  return extensions.length === 0 || extensions.some((type) => type === "*" || path.toLowerCase().endsWith(`.${type}`));
}

/** As the Linux library reads them: patterns for the whole name, in which case counts. */
export function takesAsPattern(path: string, types: string): boolean {
  const name = basename(path);
  return types
    .split(",")
    .map((type) => type.trim())
    .some((type) => (type.startsWith("*") ? name.endsWith(type.slice(1).replace(/^\.\*$/, "")) : name === type));
}
