/** Which files a build can depend on, and their state. */
import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { cachePath } from "../host/cache.ts";
import { isInside, upwards } from "../host/files.ts";
import { isOfTools, isOutput } from "../host/ignored.ts";
import { dependenciesOf, linkedPackages, workspaceOf } from "./workspace.ts";

export interface Inputs {
  /** Folders of source: all in them counts but specs, and what tools and test runs leave there. */
  trees: string[];
  /** Files and folders that count whole, or by being absent. */
  paths: string[];
}

/** Each file's times and size. An absent file has none. */
export type Stamps = Map<string, [mtime?: number, ctime?: number, size?: number]>;

const OF_TESTS = /^(playwright\..*config\.\w+|.*\.(spec|test|e2e)\.[cm]?[jt]sx?(-snapshots)?)$/;
/** Marks a cache, such as Cargo's, or Playwright's output folder under any name. */
const MARKS_LEFTOVERS = /^(CACHEDIR\.TAG|\.last-run\.json|\.playwright-artifacts-\d+)$/;

/** What Bun, Vite and package managers look for in a folder and in those above it. */
const SETTINGS = [
  "package.json",
  "tsconfig.json",
  "jsconfig.json",
  "bunfig.toml",
  "hutch.config.ts",
  ".env",
  ".env.local",
]
  .concat(["development", "production", "test"].flatMap((mode) => [`.env.${mode}`, `.env.${mode}.local`]))
  .concat("bun.lock", "bun.lockb", "package-lock.json", "pnpm-lock.yaml", "yarn.lock", "hutch.lock")
  .concat("node_modules/.package-lock.json", "node_modules/.modules.yaml");

const TEXT = /\.([cm]?[jt]sx?|jsonc?|vue|svelte|astro|html|s?css|sass|less|sh|toml|ya?ml)$/;
const MAX_TEXT_BYTES = 256 * 1024;

/** A path that cannot be read counts as absent. Another process may also remove it at any moment. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const statOf = (path: string): Stats | undefined => attempt(() => statSync(path, { throwIfNoEntry: false }));
const textOf = (file: string) => attempt(() => readFileSync(file, "utf8")) ?? "";

export function stampsOf({ trees, paths }: Inputs): Stamps {
  const stamps: Stamps = new Map();
  const cache = cachePath();
  const walk = (path: string, whole: boolean, seen: Set<string>): void => {
    const stats = statOf(path);
    if (!stats?.isDirectory()) return void stamps.set(path, stats ? [stats.mtimeMs, stats.ctimeMs, stats.size] : []);
    // A link can lead back up the tree.
    if (path === cache || seen.size === seen.add(`${stats.dev}:${stats.ino}`).size) return;
    const names = attempt(() => readdirSync(path)) ?? [];
    if (!whole && names.some((name) => MARKS_LEFTOVERS.test(name))) return;
    const isTop = trees.includes(path) || names.includes("package.json");
    for (const name of names) {
      if (whole || !(isOfTools(name) || OF_TESTS.test(name) || (isTop && isOutput(name))))
        walk(join(path, name), whole, seen);
    }
  };
  const seen = new Set<string>();
  for (const tree of trees) walk(tree, false, seen);
  for (const path of paths) if (!stamps.has(path)) walk(path, true, new Set());
  return stamps;
}

export function merge(...all: (Partial<Inputs> | undefined)[]): Inputs {
  const each = (kind: keyof Inputs) => [...new Set(all.flatMap((inputs) => inputs?.[kind] ?? []))];
  return { trees: each("trees"), paths: each("paths") };
}

/** A tsconfig.json and those that it extends. */
function withBases(file: string, found = new Set<string>()): Set<string> {
  if (found.size === found.add(file).size) return found;
  const bases = /"extends"\s*:\s*(\[[^\]]*\]|"[^"]*")/.exec(textOf(file))?.[1]?.match(/[^"[\],\s][^"]*/g) ?? [];
  for (const base of bases) {
    const places = base.startsWith(".") ? [dirname(file)] : [...upwards(file)].map((up) => join(up, "node_modules"));
    const files = places.flatMap((place) => ["", ".json", "/tsconfig.json"].map((end) => resolve(place, base + end)));
    const next = files.find((path) => statOf(path)?.isFile());
    if (next) withBases(next, found);
  }
  return found;
}

/** The inputs of a step that has named the `files` that it read. They may be in other packages. */
export function inputsAround(project: string, files: string[]): Inputs {
  const own = files.filter((file) => !file.includes("node_modules")).map(dirname);
  const folders = new Set([project, ...own].flatMap((folder) => [...upwards(folder)]));
  const above = new Set(upwards(project));
  const settings = [...folders].flatMap((folder) =>
    (above.has(folder) ? SETTINGS : SETTINGS.slice(0, 3)).map((name) => join(folder, name)),
  );
  const bases = settings.filter((file) => file.endsWith("sconfig.json")).flatMap((file) => [...withBases(file)]);
  // The folder of that name may be a Python environment.
  return merge({
    trees: [project],
    paths: [...files, ...settings, ...bases].filter((path) => !statOf(path)?.isDirectory()),
  });
}

/** What `text` names by a path that leaves `trees`, such as ../shared in ../shared/a.ts. */
function namedOutside(text: string, from: string[], trees: string[]): string[] {
  const paths = [...new Set(text.match(/(?:\.\.\/)+[\w@][\w@.-]*/g))].flatMap((path) =>
    from.map((f) => resolve(f, path)),
  );
  return paths
    .filter((path) => !path.endsWith("node_modules") && !trees.some((tree) => isInside(tree, path)))
    .flatMap((path) => ["", ".ts", ".tsx", ".js", ".jsx", ".json"].map((ending) => path + ending))
    .filter(statOf);
}

/**
 * The inputs of a command or a plugin, which do not say what they read: the whole workspace, the packages that are
 * linked into it, the versions of the others, and whatever the command or a source names outside all that.
 */
export function inputsInReach(project: string, command = ""): Inputs {
  const trees = [workspaceOf(project) ?? project];
  const paths = [join(project, ".hutch", "devkit", "package.json")];
  const add = (found: string[]) => {
    for (const path of found) if (!trees.some((tree) => isInside(tree, path))) trees.push(path);
  };
  add([project, ...namedOutside(command, [project], trees)]);
  for (const tree of trees) {
    for (const [file, [, , size = 0]] of stampsOf({ trees: [tree], paths: [] })) {
      const folder = dirname(file);
      if (file === join(folder, "package.json")) {
        add(linkedPackages(folder));
        const places = [...upwards(folder)].map((above) => join(above, "node_modules")).filter(statOf);
        for (const name of dependenciesOf(folder))
          paths.push(...places.map((place) => join(place, name, "package.json")));
      }
      // A script's paths start at the project, and an import's at its file.
      const from = /scripts?$/.test(folder) ? [folder, project] : [folder];
      if (TEXT.test(file) && size <= MAX_TEXT_BYTES) add(namedOutside(textOf(file), from, trees));
    }
  }
  return merge({ trees, paths }, inputsAround(project, []));
}
