/** A dev build lies inside its project, and apps count on that: for external packages, addons and their own files. */
import { copyFileSync, existsSync, mkdirSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { buildFolderOf, type Project } from "../build/project.ts";
import { workspaceOf } from "../build/workspace.ts";
import { isInside, upwards } from "../host/files.ts";

const MAX_COPIED_BYTES = 1024 * 1024;

/** A file is copied, so that a test does not write to it. Copying the folders would take too long. */
function mirror(source: string, target: string): void {
  const stats = statSync(source, { throwIfNoEntry: false });
  if (stats?.isDirectory() && basename(source) !== ".git") symlinkSync(source, target, "junction");
  else if (stats?.isFile() && stats.size <= MAX_COPIED_BYTES) copyFileSync(source, target);
}

/** Which files and folders the stand-in has, with their paths in it, and the path of the build in it. */
function plan(project: Project): { mirrored: [source: string, target: string][]; build: string } {
  const { folder, channel } = project;
  const top = workspaceOf(folder) ?? folder;
  const asked = buildFolderOf(project);
  const build = isInside(folder, asked) ? asked : join(folder, "build", basename(asked));
  const outer = [...upwards(top)].slice(1).filter((above) => existsSync(join(above, "node_modules")));
  const mirrored: [string, string][] = [];
  let copy = "";
  for (const above of outer.reverse()) {
    copy = join(copy, "above");
    mirrored.push([join(above, "node_modules"), join(copy, "node_modules")]);
  }
  copy = join(copy, "project", basename(top));
  let real = top;
  for (const next of relative(top, build).split(sep)) {
    const names = channel === "dev" && existsSync(real) ? readdirSync(real) : ["node_modules"];
    for (const name of names) if (name !== next) mirrored.push([join(real, name), join(copy, name)]);
    [real, copy] = [join(real, next), join(copy, next)];
  }
  return { mirrored, build: copy };
}

/**
 * Makes a stand-in for the project's `build/dev-OS-ARCH` in `place`, and returns it. Each folder above it, up to the top
 * of the workspace, mirrors the real one. Further up, and for a release, only packages are linked.
 */
export function buildFolderIn(place: string, project: Project): string {
  const { mirrored, build } = plan(project);
  mkdirSync(dirname(join(place, build)), { recursive: true });
  for (const [source, target] of mirrored) mirror(source, join(place, target));
  return join(place, build);
}

/** Changes whenever `buildFolderIn` would make something else. */
export function surroundingsOf(project: Project): string[] {
  return plan(project).mirrored.map(([source]) => {
    const stats = statSync(source, { throwIfNoEntry: false });
    return `${source} ${stats?.isFile() ? [stats.ino, stats.size, stats.ctimeMs] : Boolean(stats)}`;
  });
}
