/** Likely causes, for an app that ends early or opens no window. Each is a sentence with a space before it, or nothing. */
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Installation } from "../protocol/shapes.ts";

export function portHint(output: string): string {
  const line = output.split("\n").find((each) => /EADDRINUSE|address already in use|Is port \d+ in use/i.test(each));
  if (!line) return "";
  const port = /(?:port |\d:|::)(\d{2,5})\b/i.exec(line)?.[1];
  return (
    ` The app needs ${port ? `port ${port}` : "a fixed port"}, which is taken, perhaps by the copy of it that another ` +
    "test runs. Run one at a time, with --workers=1."
  );
}

export function guardHint(installation: Installation | undefined): string {
  const map = installation && join(installation.resources, "app", "bun", "index.js.map");
  if (!map || !existsSync(map)) return "";
  const { sources, sourcesContent = [] }: Record<string, string[]> = JSON.parse(readFileSync(map, "utf8"));
  const guarded = sources?.find(
    (source, index) =>
      !source.includes("node_modules") &&
      /import\.meta\.main|require\.main ===? module/.test(sourcesContent[index] ?? ""),
  );
  return guarded
    ? ` ${basename(guarded)} checks import.meta.main, which is false in the Worker that Electrobun runs an app's code in.`
    : "";
}
