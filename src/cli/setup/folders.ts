/** Looks through a project, but not into its packages, hidden folders and what cannot be read. */
import { type Dirent, readdirSync } from "node:fs";
import { join } from "node:path";

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !/^(\.|node_modules$)/.test(name));
  } catch {
    return [];
  }
}

export function foldersBelow(folder: string, depth: number): string[] {
  if (depth === 0) return [];
  const folders = entriesOf(folder).flatMap((entry) => (entry.isDirectory() ? join(folder, entry.name) : []));
  return folders.flatMap((below) => [below, ...foldersBelow(below, depth - 1)]);
}

/** The JavaScript and TypeScript files. */
export function sourcesBelow(top: string): string[] {
  return [top, ...foldersBelow(top, Infinity)].flatMap((folder) =>
    entriesOf(folder).flatMap((entry) =>
      entry.isFile() && /\.[cm]?[jt]sx?$/.test(entry.name) ? join(folder, entry.name) : [],
    ),
  );
}
