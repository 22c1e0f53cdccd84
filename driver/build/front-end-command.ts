/** Works out the command that makes a project's front end, from what its own scripts do. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { isInside, upwards } from "../host/files.ts";
import { copySources, defaultFrontEnd } from "./front-end.ts";
import { readHutchConfig } from "./hutch.ts";
import { isProject, type Project } from "./project.ts";
import { builds, Scripts, startsApp } from "./scripts.ts";
import { linkedPackages, manifestOf, workspaceOf } from "./workspace.ts";

/** The scripts that make a dev build come first, and then those for a release. */
const USUAL = ["start", "dev", "build:dev", "build"];
const FOR_FRONT_END =
  /^(build[:-])?(ui|web|renderer|front-?end|client|views?|css|styles?|tailwind)([:-]build)?$|^build$/;
const OUTPUT_FOLDER = /(^|\/)(dist[^/]*|out|build|\.\w[^/]*)(\/|$)/;

const way = (from: string, to: string) => relative(from, to).replaceAll(sep, "/");
const inFolder = (path: string, command: string) => `(cd ${/\s/.test(path) ? `"${path}"` : path} && ${command})`;
const isCd = (step: string) => step.startsWith("cd ");

/** What a script runs before it hands over to Electrobun. */
function beforeElectrobun(scripts: Scripts, made: string[]): string | undefined {
  // Where the usual scripts make nothing and nothing is lacking, the others do work that only a release needs.
  const others = made.length > 0 ? scripts.names.filter((name) => !/release|publish|deploy|sign|test/.test(name)) : [];
  const names = [...USUAL, ...others];
  for (const steps of names.map((name) => scripts.steps(name))) {
    const before = steps.slice(0, Math.max(0, steps.findIndex(startsApp))).filter(builds);
    while (before.length > 0 && isCd(before.at(-1) as string)) before.pop();
    if (before.length > 0) return before.join(" && ");
  }
}

/** The files that the app is made from and that something has to make first. */
function generated(project: Project): string[] {
  const { folder, config } = project;
  const entries = Object.values(config.build?.views ?? {}).flatMap(({ entrypoint }) => entrypoint ?? []);
  return [...copySources(project), ...entries.map((entry) => resolve(folder, entry))].filter(
    (path) => !path.includes("node_modules") && (!existsSync(path) || OUTPUT_FOLDER.test(way(folder, path))),
  );
}

/** Other packages with a build script: libraries that are imported as built, and then those whose output is copied. */
function otherPackages(project: Project, made: string[]): string[] {
  const asBuilt = (folder: string) => {
    const { main, module, exports } = manifestOf(folder);
    return /["/](dist|build|lib|out)\//.test(JSON.stringify([main, module, exports]));
  };
  const libraries = (folder: string, seen: string[]): string[] =>
    linkedPackages(folder)
      .filter((linked) => !seen.includes(linked) && manifestOf(linked).name !== "electrobun")
      .flatMap((linked) => [...libraries(linked, [...seen, linked]), ...(asBuilt(linked) ? [linked] : [])]);
  const owners = made
    .flatMap((path) => [...upwards(path)].find((above) => existsSync(join(above, "package.json"))) ?? [])
    .filter((owner) => !isInside(owner, project.folder) && !isProject(owner));
  const all = [...[project.folder, ...owners].flatMap((folder) => libraries(folder, [project.folder])), ...owners];
  return [...new Set(all)].filter((folder) => manifestOf(folder).scripts?.build);
}

/** The project's scripts that make these files without Electrobun, or else a file of its own that bundles into them. */
function makers({ folder }: Project, scripts: Scripts, made: string[], run: string): string[] {
  const paths = made.map((path) => way(folder, path));
  const usable = scripts.names.filter((name) =>
    scripts.steps(name, true).every((step) => builds(step) && !startsApp(step)),
  );
  const names = (name: string) => paths.some((path) => scripts.steps(name, true).join(" ").includes(path));
  const fitting = usable.filter(
    (name) =>
      !/^(pre|post)|clean/.test(name) &&
      (names(name) || (!defaultFrontEnd(folder) && made.length > 0 && FOR_FRONT_END.test(name))),
  );
  const own = manifestOf(folder).scripts ?? {};
  const chosen = fitting.includes("build") ? ["build"] : fitting;
  if (chosen.length > 0) return chosen.flatMap((name) => (name in own ? `${run} ${name}` : scripts.steps(name)));
  if (defaultFrontEnd(folder)) return [];
  const files = [".", "scripts"]
    .filter((place) => existsSync(join(folder, place)))
    .flatMap((place) => readdirSync(join(folder, place)).map((name) => way(folder, join(folder, place, name))));
  const bundler = files
    .filter((file) => /\.m?[jt]s$/.test(file) && !file.includes(".config."))
    .find((file) => {
      const outdir = /\.build\(.*?outdir:\s*["'`](?:\.\/)?([^"'`]+)/s.exec(
        readFileSync(join(folder, file), "utf8"),
      )?.[1];
      return outdir && made.some((path) => isInside(join(folder, outdir), path));
    });
  return bundler ? [`bun ${bundler}`] : [];
}

/** `run` is how the project's package manager runs a script. */
export async function frontEndCommand(project: Project, run = "bun run"): Promise<string | undefined> {
  const { folder, config, sdk } = project;
  const scripts = new Scripts(folder, sdk.generation === 2 ? await readHutchConfig(folder) : undefined);
  const made = generated(project);
  const before = beforeElectrobun(scripts, made);
  const top = workspaceOf(folder);
  const others = otherPackages(project, made);
  const inOthers = (list: string[]) => list.map((other) => inFolder(way(folder, other), `${run} build`));
  if (before) {
    // The script is trusted to make what is copied. Libraries are often left to the monorepo's task runner.
    const rest = otherPackages(project, []).filter((other) =>
      [way(folder, other), manifestOf(other).name ?? other].every((name) => !before.includes(name)),
    );
    return [...inOthers(rest), before].join(" && ");
  }
  const left = made.filter((path) => !others.some((other) => isInside(other, path)));
  const byHook = config.scripts?.preBuild;
  const steps = [
    ...inOthers(others),
    defaultFrontEnd(folder) ?? [],
    byHook ? [] : makers(project, scripts, left, run),
  ].flat();
  if (steps.length > 0) return steps.join(" && ");
  const fromTop = top && made.length > 0 && beforeElectrobun(new Scripts(top), made);
  return fromTop ? inFolder(way(folder, top), fromTop) : undefined;
}
