/** Reads the manifest on disk, which anyone may have edited, and compares it with the suite. */
import { existsSync, readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { messageOf, SetupError } from "../../driver/errors.ts";
import type { SuiteTest } from "../runner/dialects.ts";
import { placeAt } from "../runner/sources.ts";
import { entryOf, FORMAT_VERSION, MANIFEST_FILE } from "./format.ts";
import type { Problem } from "./problem.ts";

type Fields = Record<string, unknown>;

export interface Stored {
  file: string;
  /** Without a byte order mark, and with LF. Undefined if there is no file. */
  text?: string;
  ignoredRoutes: string[];
  /** Undefined if the file could not be understood. */
  entries?: Fields[];
  problems: Problem[];
}

const REGENERATE = 'Run "electrobun-driver manifest generate".';

function decode(bytes: Buffer): string {
  // Windows PowerShell redirects into UTF-16. The decoder drops either byte order mark.
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8")
    .decode(bytes)
    .replaceAll("\r\n", "\n");
}

export function readStored(file: string): Stored {
  if (!existsSync(file))
    return { file, ignoredRoutes: [], problems: [{ file, line: 1, message: `There is no such file. ${REGENERATE}` }] };
  let text: string;
  try {
    text = decode(readFileSync(file));
  } catch (error) {
    throw new SetupError(`Could not read ${file}: ${messageOf(error)}`);
  }
  const unusable = (message: string, offset = 0): Stored => {
    return { file, text, ignoredRoutes: [], problems: [{ ...placeAt(file, text, offset), message }] };
  };
  let manifest: Fields | null;
  try {
    manifest = JSON.parse(text);
  } catch (error) {
    const offset = /at position (\d+)/.exec(messageOf(error))?.[1] ?? Math.max(text.search(/^<{7}/m), 0);
    return unusable(`This is not JSON: ${messageOf(error).replace(/\s+/g, " ")}`, Number(offset));
  }
  const { version, tests, ignoredRoutes = [] } = manifest ?? {};
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new SetupError(
      `${file} has format version ${version}, and this driver knows ${FORMAT_VERSION}. Update electrobun-driver.`,
    );
  }
  if (version !== FORMAT_VERSION || !Array.isArray(tests)) {
    return unusable(`A manifest is an object with "version": ${FORMAT_VERSION} and a list of "tests".`);
  }
  if (!Array.isArray(ignoredRoutes) || ignoredRoutes.some((route) => typeof route !== "string")) {
    return unusable('"ignoredRoutes" has to be a list of routes.', text.indexOf('"ignoredRoutes"'));
  }
  return { file, text, ignoredRoutes, entries: tests.map((entry) => ({ ...entry })), problems: [] };
}

export function lineOf({ file, text = "" }: Stored, literal: unknown, from = 0): number {
  return placeAt(file, text, Math.max(text.indexOf(JSON.stringify(literal), from), from)).line;
}

export function compareStored(stored: Stored, tests: SuiteTest[]): Problem[] {
  const { file, text = "", entries } = stored;
  if (!entries) return stored.problems;
  const problems: Problem[] = [];
  const ids = [...text.matchAll(/"id"\s*:\s*("(?:\\.|[^"\\])*")/g)];
  const seen = new Set<unknown>();
  entries.forEach((entry, index) => {
    const found = ids.findIndex((match) => JSON.parse(match[1] as string) === entry.id);
    const offset = found < 0 ? text.indexOf('"tests"') : (ids.splice(found, 1)[0]?.index ?? 0);
    const report = (message: string, field = "id") =>
      problems.push({ file, line: found < 0 ? lineOf(stored, "tests") : lineOf(stored, field, offset), message });
    if (typeof entry.id !== "string") return report(`tests[${index}] has no "id". ${REGENERATE}`);
    if (seen.has(entry.id)) return report(`"${entry.id}" is in the manifest twice. ${REGENERATE}`);
    seen.add(entry.id);
    const test = tests.find(({ id }) => id === entry.id);
    if (!test) return report(`"${entry.id}" is stale: the suite has no such test. ${REGENERATE}`);
    const wanted: Fields = entryOf(test);
    for (const field of new Set([...Object.keys(wanted), ...Object.keys(entry)])) {
      if (isDeepStrictEqual(entry[field], wanted[field])) continue;
      const [here, there] = [entry[field], wanted[field]].map((value) => JSON.stringify(value) ?? "not set");
      report(
        `"${entry.id}" is stale: ${field} is ${here} here and ${there} in the suite. ${REGENERATE}`,
        field in entry ? field : "id",
      );
    }
  });
  const missing = tests.filter(({ id }) => !seen.has(id));
  return problems.concat(
    missing.map(({ id, place }) => ({ ...place, message: `"${id}" is missing from ${MANIFEST_FILE}. ${REGENERATE}` })),
  );
}
