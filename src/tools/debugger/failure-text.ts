import { relative } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { isUsersCode, placesIn } from "../../test/callers.ts";

/** An error's message without colours, and the user's line that it came from. */
export function failureText(error: unknown): string {
  const { message, stack = "", value } = (error ?? {}) as { message?: string; stack?: string; value?: string };
  const place = placesIn(stack).find(isUsersCode);
  const text = stripVTControlCharacters(message ?? value ?? String(error))
    .replace(/^Error: /, "")
    // The debugger's pictures are not in the folder that this command reads.
    .replace(/run "electrobun-driver snapshots approve".*/, "approve it here.");
  return text.trimEnd() + (place ? `\n\nat ${relative(".", place.file)}:${place.line}` : "");
}
