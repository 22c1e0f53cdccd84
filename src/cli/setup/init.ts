import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, parse, relative, sep } from "node:path";
import type { Project } from "../../../driver/internal.ts";
import {
  CONFIG_FILE,
  dependenciesOf,
  findHutch,
  frontEndCommand,
  isProject,
  listOf,
  manifestOf,
  messageOf,
  readProject,
  SetupError,
  upwards,
  usesHutch,
} from "../../../driver/internal.ts";
import { readUserConfig } from "../../plan/user-config.ts";
import { fileStem } from "../../tools/drive/script/save.ts";
import { planConfig } from "./config-plan.ts";
import { firstSpec, updateSpec } from "./first-spec.ts";
import { foldersBelow } from "./folders.ts";
import { type Manager, managerOf, notLocked } from "./managers.ts";
import { releaseWorkflow, type WorkflowOptions, workflow } from "./workflow.ts";

const IGNORED = ["test-results", "playwright-report", "blob-report", "coverage"];

function requireProject(folder: string): void {
  if (isProject(folder)) return;
  const near = [...[...upwards(folder)].filter(isProject).slice(0, 1), ...foldersBelow(folder, 3).filter(isProject)];
  const hint = near.length > 0 ? `: ${listOf(near.map((app) => relative(folder, app)))}` : "";
  throw new SetupError(`${folder} has no ${CONFIG_FILE}. Run the command in your app's folder${hint}.`);
}

/** Writes a file that is not there yet, and says which it was. */
function create(file: string, text: string, what: string): void {
  const shown = relative(".", file);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: "wx" });
    console.log(`Wrote ${shown}: ${what}`);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code !== "EEXIST" || syscall !== "open") throw new SetupError(`Could not write ${shown}: ${messageOf(error)}`);
    console.log(`Kept ${shown}, which is already there`);
  }
}

function ignoreReports(folder: string, top: string): void {
  const files = [...new Set([folder, top])].map((place) => join(place, ".gitignore"));
  const rules = files.filter(existsSync).map((file) => readFileSync(file, "utf8"));
  const missing = IGNORED.filter((name) => !rules.some((text) => text.includes(name))).map((name) => `${name}/`);
  const [own] = files as [string];
  if (missing.length === 0) return;
  if (existsSync(own)) console.log(`Kept .gitignore. Add to it: ${missing.join(" ")}`);
  else create(own, `${missing.join("\n")}\n`, "keeps reports out of git");
}

/** What the project has to install for the workflow to run, each as a command and its reason. */
function installsOf(folder: string, manager: Manager): [string, string][] {
  // Bun does not link the command of a peer in a monorepo.
  const bins = [...upwards(folder)].map((above) => join(above, "node_modules", ".bin")).filter(existsSync);
  const commands = bins.flatMap((bin) => readdirSync(bin)).map((file) => parse(file).name);
  if (!commands.includes("playwright")) return [[`${manager.add} @playwright/test`, "the workflow needs this"]];
  const { lock, name } = manager;
  const unlocked = lock ? notLocked(folder, lock) : [];
  if (!lock || unlocked.length === 0) return [];
  return [[`${name} install`, `the workflow installs from ${basename(lock)}, which lacks ${listOf(unlocked)}`]];
}

function workflowOptions(folder: string, top: string, manager: Manager, build: string | undefined): WorkflowOptions {
  const fromTop = (path: string) => relative(top, path).replaceAll(sep, "/");
  const app = fromTop(folder);
  // The front end may be a package that the app's own install leaves out.
  const nested = build
    ? foldersBelow(folder, 2)
        .filter((below) => manifestOf(below).scripts?.build)
        .map((below) => managerOf(below))
    : [];
  const others = new Map(
    nested.filter(({ root }) => root !== manager.root && root !== folder).map((one) => [one.root, one]),
  );
  const withRoot = (one: Manager) => ({ ...one, root: fromTop(one.root) });
  const byPackage = manager.name !== "hutch" && dependenciesOf(folder).includes("electrobun");
  return {
    managers: [withRoot(manager), ...[...others.values()].filter(({ lock }) => lock).map(withRoot)],
    app,
    preparedBy: usesHutch(folder) ? (byPackage ? "package" : "hutch") : undefined,
    build,
  };
}

/** A project that cannot be read yet, such as one without its packages, still gets its files. */
async function tryProject(folder: string): Promise<Project | undefined> {
  try {
    return await readProject(folder);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.log(`Could not work out how the front end is built. ${error.message}`);
  }
}

export async function init(folder: string, { release = false } = {}): Promise<void> {
  requireProject(folder);
  const manager = managerOf(folder);
  const top = [...upwards(folder)].find((above) => existsSync(join(above, ".git"))) ?? manager.root;
  const project = await tryProject(folder);
  const build = project && (await frontEndCommand(project, manager.run));
  if (build) console.log(`The front end is built with: ${build}`);

  const plan = planConfig(await readUserConfig(folder), build);
  if (plan.text) create(plan.file, plan.text, plan.says);
  else console.log(`Kept ${basename(plan.file)}. ${plan.says}`.trim());
  create(plan.spec, firstSpec(project), "a first spec");
  const options = workflowOptions(folder, top, manager, build);
  const workflowFile = (name: string) => join(top, ".github", "workflows", `${fileStem(`${name} ${options.app}`)}.yml`);
  create(workflowFile("e2e"), workflow(options), "runs the tests in two shards, and writes Linux baselines on request");
  const artifacts = project?.config.build?.artifactFolder ?? "artifacts";
  if (release) {
    create(
      plan.spec.replace(/app(\.\w+\.ts)$/, "update$1"),
      updateSpec(artifacts),
      "updates the last release to this one",
    );
    create(
      workflowFile("e2e release"),
      releaseWorkflow(options, artifacts),
      "builds a release and tests it on three systems",
    );
  }
  ignoreReports(folder, top);

  const driver = `${manager.name === "hutch" && !findHutch() ? "npx --no" : manager.exec} electrobun-driver`;
  const next = [
    ...installsOf(folder, manager),
    [`${driver} test`, "runs the tests"],
    release && [`${driver} test --app ${artifacts}`, 'runs them on a release, after "electrobun build --env=stable"'],
    plan.hasSuite && [`${driver} convert`, "drafts a script for each interactive test of your suite"],
    [`${driver} doctor`, "says what is missing, if they do not start"],
  ].filter(Array.isArray) as [string, string][];
  const width = Math.max(...next.map(([command]) => command.length));
  console.log(`\nNext:\n${next.map(([command, why]) => `  ${command.padEnd(width)}  # ${why}`).join("\n")}`);
}
