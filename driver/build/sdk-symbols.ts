/** Reads from an SDK's source which native symbols it declares, without running any of it. */
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { lostHooks, signatureOf, signaturesOf } from "../protocol/symbols.ts";
import type { Sdk } from "./sdk.ts";

const DECLARATION = /(\w+)["']?\s*:\s*\{((?:\s*(?:args\s*:\s*\[[^\]]*\]|returns\s*:\s*[\w."']+)\s*,?){1,2})\s*\}/g;
const OPENS_LIBRARY = /ElectrobunCore|NativeWrapper/;

/** Each symbol's name and signature. A name comes twice where two libraries have it. */
function declarationsIn(source: string): [name: string, signature: string][] {
  const typesIn = (text = "") => text.match(/\w+(?![\w.])/g) ?? [];
  return [...source.matchAll(DECLARATION)].map(([, name = "", body = ""]) => {
    const [returns] = typesIn(/returns\s*:([^,]+)/.exec(body)?.[1]);
    return [name, signatureOf(typesIn(/\[[^\]]*/.exec(body)?.[0]), returns)];
  });
}

function sourcesOf({ imports }: Sdk): string[] {
  const folder = dirname(imports["electrobun/bun"] as string);
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => /\.[jt]s$/.test(path) && !/__tests__|__fixtures__|\.(?:test|d)\.ts$/.test(path))
    .map((path) => readFileSync(join(folder, path), "utf8").replace(/(?<=^|\s)(?:\/\/.*|\/\*[\s\S]*?\*\/)/g, ""));
}

/** How many symbols an SDK declares, and one line for each thing in it that the driver does not know. */
export function compareSymbols(sdk: Sdk): { count: number; gaps: string[] } {
  const sources = sourcesOf(sdk);
  const declared = sources.filter((source) => OPENS_LIBRARY.test(source)).flatMap(declarationsIn);
  if (declared.length === 0) return { count: 0, gaps: [`The driver finds no table of symbols in ${sdk.folder}.`] };
  const gaps = declared.flatMap(([name, signature]) => {
    const known = signaturesOf(name);
    if (known.includes(signature)) return [];
    if (known.length === 0) return `${name}${signature} is unknown.`;
    return `${name}${signature} has another signature. The driver knows ${known.join(" and ")}.`;
  });
  const names = new Set(declared.map(([name]) => name));
  const lost = lostHooks(names, true, sources.join("\n"));
  return { count: names.size, gaps: [...new Set([...gaps, ...Object.values(lost)])] };
}
