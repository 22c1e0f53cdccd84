/** Reads the manifest on disk, which anyone may have edited, and compares it with the suite. */
import { existsSync, readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { messageOf, SetupError } from "../../../driver/internal.ts";
import type { SuiteTest } from "../catalog/dialects.ts";
import { placeAt } from "../catalog/sources.ts";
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

/** What is wrong with an entry, each with the field to point at. */
function staleness(entry: Fields, test: SuiteTest | undefined): [field: string, fault: string][] {
  if (!test) return [["id", "the suite has no such test"]];
  const wanted: Fields = entryOf(test);
  const fields = [...new Set([...Object.keys(wanted), ...Object.keys(entry)])];
  return fields
    .filter((field) => !isDeepStrictEqual(entry[field], wanted[field]))
    .map((field) => {
      const [here, there] = [entry[field], wanted[field]].map((value) => JSON.stringify(value) ?? "not set");
      return [field in entry ? field : "id", `${field} is ${here} here and ${there} in the suite`];
    });
}

export function compareStored(stored: Stored, tests: SuiteTest[]): Problem[] {
  const { file, text = "", entries } = stored;
  if (!entries) return stored.problems;
  const problems: Problem[] = [];
  const report = (line: number, message: string) => problems.push({ file, line, message: `${message} ${REGENERATE}` });
  const idsInText = text.matchAll(/"id"\s*:\s*"/g);
  const seen = new Set<string>();
  for (const [index, entry] of entries.entries()) {
    const { id } = entry;
    if (typeof id !== "string") {
      report(lineOf(stored, "tests"), `tests[${index}] has no "id".`);
      continue;
    }
    const offset = idsInText.next().value?.index;
    if (seen.has(id)) report(lineOf(stored, "id", offset), `"${id}" is in the manifest twice.`);
    else {
      const test = tests.find((candidate) => candidate.id === id);
      for (const [field, fault] of staleness(entry, test))
        report(lineOf(stored, field, offset), `"${id}" is stale: ${fault}.`);
    }
    seen.add(id);
  }
  for (const { id, place } of tests.filter(({ id }) => !seen.has(id))) {
    problems.push({ ...place, message: `"${id}" is missing from ${MANIFEST_FILE}. ${REGENERATE}` });
  }
  return problems;
}
