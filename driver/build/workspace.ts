/** A project's packages, and the monorepo that it lies in. */
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { readJson, upwards } from "../host/files.ts";

export interface Manifest {
  name?: string;
  version?: string;
  main?: string;
  module?: string;
  exports?: unknown;
  packageManager?: string;
  scripts?: Record<string, string>;
  workspaces?: string[] | { packages?: string[] };
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** Empty where a folder has no package.json that can be read. */
export function manifestOf(folder: string): Manifest {
  try {
    return readJson<Manifest | null>(join(folder, "package.json")) ?? {};
  } catch {
    return {};
  }
}

export function dependenciesOf(folder: string): string[] {
  const { dependencies, devDependencies } = manifestOf(folder);
  return Object.keys({ ...dependencies, ...devDependencies });
}

/** Where a file in `from` finds a package. */
export function packageFolder(name: string, from: string): string | undefined {
  const places = [...upwards(from)].map((folder) => join(folder, "node_modules", name));
  return places.find((place) => existsSync(join(place, "package.json")));
}

/** The dependencies that are links to source, such as siblings in a workspace. The driver is no part of an app. */
export function linkedPackages(folder: string): string[] {
  return dependenciesOf(folder)
    .flatMap((name) => (name !== "electrobun-driver" && packageFolder(name, folder)) || [])
    .map((place) => realpathSync(place))
    .filter((place) => !place.split(sep).includes("node_modules"));
}

function membersOf(folder: string): string[] {
  const { workspaces } = manifestOf(folder);
  const pnpm = join(folder, "pnpm-workspace.yaml");
  if (existsSync(pnpm)) return readFileSync(pnpm, "utf8").match(/(?<=^\s*- *["']?)[^\s"']+/gm) ?? [];
  return (Array.isArray(workspaces) ? workspaces : workspaces?.packages) ?? [];
}

/** The top of the workspace of which a project is a member. */
export function workspaceOf(project: string): string | undefined {
  return [...upwards(project)].slice(1).find((top) =>
    membersOf(top).some((glob) => {
      const pattern = glob
        .replace(/^\.\/|\/$/g, "")
        .replace(/\*\*?|[^\w/]/g, (sign) => ({ "**": ".*", "*": "[^/]*" })[sign] ?? `\\${sign}`);
      return new RegExp(`^${pattern}$`).test(relative(top, project).replaceAll(sep, "/"));
    }),
  );
}
