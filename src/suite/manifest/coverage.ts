/** How much of the app's own Electrobun the suite names in `apiSurface`. */

import type { App } from "../../../driver/index.ts";
import { listOf } from "../../../driver/internal.ts";
import { nearest } from "../catalog/lookup.ts";

/** The SDK's classes and objects, each with the names of its functions. */
export type Api = Record<string, string[]>;

/** The parts that a page uses, which the main process cannot list. */
const VIEW_API: Api = { Electroview: [], "electrobun-webview": [] };

export async function readApi(app: App): Promise<Api> {
  const main = await app.evaluate((sdk) => {
    const functionsOf = (holder: object | undefined) => {
      // The members of a bundled namespace are getters, and a class's own getters need an instance.
      const isPrototype = Object.hasOwn(holder ?? {}, "constructor");
      return Object.entries(Object.getOwnPropertyDescriptors(holder ?? {}))
        .filter(
          ([name, { value, get }]) =>
            name !== "constructor" && typeof (isPrototype ? value : (value ?? get?.call(holder))) === "function",
        )
        .map(([name]) => name);
    };
    // What starts in lower case is a helper or another project's library, apart from the app's events.
    const names = Object.keys(sdk).filter((name) => /^[A-Z]|^events$/.test(name));
    const parts = sdk as unknown as Record<string, { prototype?: object }>;
    return Object.fromEntries(
      names.map((name) => [name, [...functionsOf(parts[name]), ...functionsOf(parts[name]?.prototype)]]),
    );
  });
  return { ...main, events: [], ...VIEW_API };
}

export function describeCoverage(api: Api, named: string[]): string[] {
  if (named.length === 0) return ["API coverage: no test has an apiSurface."];
  const parts = Object.keys(api).sort();
  const every = parts.flatMap((part) => [part, ...(api[part] ?? []).map((member) => `${part}.${member}`)]);
  const partOf = (name: string) => name.split(".")[0] as string;
  const covered = parts.filter((part) => named.some((name) => partOf(name) === part));
  const partly = covered.flatMap((part) => {
    const members = api[part] ?? [];
    const count = members.filter((member) => named.includes(`${part}.${member}`)).length;
    return named.includes(part) || count === members.length
      ? []
      : [`${part} (${count} of ${members.length} functions)`];
  });
  const unknown = [...new Set(named)].filter((name) => !every.includes(name) && api[partOf(name)]?.length !== 0);
  return [
    `API coverage: tests name ${covered.length} of the ${parts.length} parts of Electrobun's API.`,
    ...(partly.length > 0 ? [`  In part: ${listOf(partly)}`] : []),
    ...(covered.length < parts.length
      ? [`  Not named: ${listOf(parts.filter((part) => !covered.includes(part)))}`]
      : []),
    ...unknown.map((name) => `  "${name}" is not in this Electrobun. The nearest: ${listOf(nearest(name, every, 2))}.`),
  ];
}
