/** `feature-manifest.json`: what a suite says about its tests, in a form that changes only when that does. */
import type { SuiteTest } from "../catalog/dialects.ts";

export const MANIFEST_FILE = "feature-manifest.json";
export const FORMAT_VERSION = 1;

export type Entry = ReturnType<typeof entryOf>;

export interface Manifest {
  version: number;
  /** Pages in a `playgrounds` folder that need no test, such as a home page. */
  ignoredRoutes?: string[];
  tests: Entry[];
}

/** The Kitchen Sink dialects have no `playgroundRoute`, so theirs is the first `views://` page that the body names. */
export function routeOf({ playgroundRoute, dialect, interactive, raw }: SuiteTest): string | undefined {
  if (playgroundRoute || dialect === "manifest" || !interactive) return playgroundRoute;
  return /views:\/\/([\w./-]+\.html)/.exec(raw.run ?? "")?.[1];
}

const unlessEmpty = (list: string[]) => (list.length > 0 ? list : undefined);

export function entryOf(test: SuiteTest) {
  const { id, title, category, description, interactive, apiSurface } = test;
  return {
    ...{ id, title, category, description, interactive, apiSurface },
    playgroundRoute: routeOf(test),
    uiSelectors: unlessEmpty(test.uiSelectors),
    platformCaveats: unlessEmpty(test.platformCaveats),
  };
}

export function formatManifest(tests: SuiteTest[], ignoredRoutes: string[]): string {
  // By code point, because an order that follows the locale differs between machines.
  const entries = tests.map(entryOf).sort((a, b) => (a.id < b.id ? -1 : 1));
  const manifest: Manifest = {
    version: FORMAT_VERSION,
    ignoredRoutes: unlessEmpty([...new Set(ignoredRoutes)].sort()),
    tests: entries,
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}
