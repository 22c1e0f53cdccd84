/** Which package manager a project uses, and whether the driver's peers are installed. Nothing here loads Playwright. */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { readJson, upwards } from "../../driver/host/files.ts";
import { SetupError } from "../../driver/utils/errors.ts";

const MANAGERS = {
  bun: { locks: ["bun.lock", "bun.lockb"], exec: "bunx", add: "bun add -d", install: "bun install --frozen-lockfile" },
  pnpm: { locks: ["pnpm-lock.yaml"], exec: "pnpm exec", add: "pnpm add -D", install: "pnpm install --frozen-lockfile" },
  yarn: { locks: ["yarn.lock"], exec: "yarn", add: "yarn add -D", install: "yarn install --frozen-lockfile" },
  npm: { locks: ["package-lock.json"], exec: "npx", add: "npm install -D", install: "npm ci" },
};

export type Manager = (typeof MANAGERS)["npm"] & {
  name: keyof typeof MANAGERS;
  /** Where the packages are installed from: in a monorepo, its top. */
  root: string;
};

/** The nearest lock file decides. Of several in one folder, that of the manager that started this command does. */
export function managerOf(project: string): Manager {
  const names = Object.keys(MANAGERS) as Manager["name"][];
  const running = names.find((name) => process.env.npm_config_user_agent?.startsWith(`${name}/`));
  for (const root of upwards(project)) {
    const locked = names.filter((name) => MANAGERS[name].locks.some((lock) => existsSync(join(root, lock))));
    const name = locked.find((name) => name === running) ?? locked[0];
    if (name) return { ...MANAGERS[name], name, root };
    if (existsSync(join(root, ".git"))) break;
  }
  const name = running ?? "npm";
  return { ...MANAGERS[name], name, root: project };
}

interface Installed {
  file: string;
  version: string;
}

/** The package that an import in the file `from` would get. */
export function installed(name: string, from: string): Installed | undefined {
  const files = (createRequire(from).resolve.paths(name) ?? []).map((folder) => join(folder, name, "package.json"));
  const found = files.find(existsSync);
  // Resolving follows links, and the package's own imports start from where it really is.
  const file = found && createRequire(from).resolve(found);
  return file ? { file, version: readJson<Installed>(file).version } : undefined;
}

export function isOlder(version: string, than: string): boolean {
  return version.localeCompare(than, "en", { numeric: true }) < 0;
}

/** Throws unless Playwright is there and new enough. npm, pnpm and Bun install peers unless told not to; Yarn does not. */
export function requirePlaywright(): { runner: Installed; core: Installed } {
  const peers: Record<string, string> = createRequire(import.meta.url)(
    "electrobun-driver/package.json",
  ).peerDependencies;
  const fix = `Run "${managerOf(process.cwd()).add} ${Object.keys(peers).join(" ")}".`;
  const find = (name: string) => {
    const [found, least] = [installed(name, import.meta.url), (peers[name] as string).replace("^", "")];
    if (!found) throw new SetupError(`${name} is not installed. ${fix}`);
    if (isOlder(found.version, least))
      throw new SetupError(`${name} is ${found.version}, and the driver needs ${least} or newer. ${fix}`);
    return found;
  };
  return { runner: find("@playwright/test"), core: find("playwright-core") };
}
