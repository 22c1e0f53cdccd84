/** Which package manager a project uses. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { dependenciesOf, manifestOf, upwards, workspaceOf } from "../../../driver/internal.ts";

/** npm is last: a stray "npm install" leaves its lock file in projects of every kind. */
const MANAGERS = {
  hutch: { locks: ["hutch.lock"], exec: "hutch pm exec --", add: "npm install -D --no-package-lock", run: "bun run" },
  bun: { locks: ["bun.lock", "bun.lockb"], exec: "bunx --no-install", add: "bun add -d", run: "bun run" },
  pnpm: { locks: ["pnpm-lock.yaml"], exec: "pnpm exec", add: "pnpm add -D", run: "pnpm run" },
  yarn: { locks: ["yarn.lock"], exec: "yarn", add: "yarn add -D", run: "yarn run" },
  npm: { locks: ["package-lock.json"], exec: "npx --no", add: "npm install -D", run: "npm run" },
};

type Name = keyof typeof MANAGERS;
const NAMES = Object.keys(MANAGERS) as Name[];

export type Manager = (typeof MANAGERS)["npm"] & {
  name: Name;
  /** Where the packages are installed from: in a monorepo, its top. */
  root: string;
  /** The path of its lock file, if there is one. */
  lock?: string;
  /** Installs exactly what is locked. */
  install: string;
};

const lockOf = (name: Name, root: string) => MANAGERS[name].locks.map((lock) => join(root, lock)).find(existsSync);

/** The manager that hutch.config.ts or package.json names. */
function declaredIn(folder: string): Name | undefined {
  const file = join(folder, "hutch.config.ts");
  const forHutch = existsSync(file) && /\bpackageManager\s*:[^"'`]*["'`](\w+)/.exec(readFileSync(file, "utf8"))?.[1];
  const named = forHutch || manifestOf(folder).packageManager?.split("@")[0];
  return NAMES.find((name) => name === named);
}

function isCommitted(file: string, cwd: string): boolean {
  return spawnSync("git", ["ls-files", "--error-unmatch", file], { cwd, stdio: "ignore" }).status === 0;
}

/** Where no lock file is committed, the project's own files tell. */
function impliedIn(folder: string): Name | undefined {
  if (existsSync(join(folder, "hutch.config.ts")) && !manifestOf(folder).workspaces) return "hutch";
  const scripts = Object.values(manifestOf(folder).scripts ?? {}).join("\n");
  return NAMES.find((name) => new RegExp(`\\b${name} (run|install)\\b`).test(scripts));
}

function nameIn(project: string, root: string): Name {
  const locked = NAMES.filter((name) => lockOf(name, root));
  return (
    declaredIn(project) ??
    declaredIn(root) ??
    locked.find((name) => isCommitted(lockOf(name, root) as string, root)) ??
    locked.find((name) => name !== "npm") ??
    impliedIn(project) ??
    locked[0] ??
    NAMES.find((name) => process.env.npm_config_user_agent?.startsWith(`${name}/`)) ??
    "npm"
  );
}

export function managerOf(project: string): Manager {
  const above = [...upwards(project)];
  const top = above.findIndex((folder) => existsSync(join(folder, ".git")));
  const locked = above
    .slice(0, top < 0 ? undefined : top + 1)
    .find((folder) => NAMES.some((name) => lockOf(name, folder)));
  const root = workspaceOf(project) ?? locked ?? project;
  const name = nameIn(project, root);
  const lock = lockOf(name, root);
  const frozen = name === "npm" ? "npm ci" : `${name} install --frozen-lockfile`;
  return { ...MANAGERS[name], name, root, lock, install: lock ? frozen : `${name} install` };
}

/** The dependencies of a package that a lock file does not have, as after an install with another manager. */
export function notLocked(folder: string, lock: string): string[] {
  const text = readFileSync(lock, "latin1");
  return dependenciesOf(folder).filter((name) => !text.includes(name));
}
