/** Whether the driver's peers are installed. Nothing here loads Playwright. */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { isOlder, readJson, SetupError } from "../../../driver/internal.ts";
import { managerOf } from "./managers.ts";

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

/** Throws unless Playwright is there and new enough. npm, pnpm and Bun install peers unless told not to; Yarn does not. */
export function requirePlaywright(): { runner: Installed; core: Installed } {
  const peers: Record<string, string> = createRequire(import.meta.url)(
    "electrobun-driver/package.json",
  ).peerDependencies;
  const fix = () => `Run "${managerOf(process.cwd()).add} ${Object.keys(peers).join(" ")}".`;
  const find = (name: string) => {
    const [found, least] = [installed(name, import.meta.url), (peers[name] as string).replace("^", "")];
    if (!found) throw new SetupError(`${name} is not installed. ${fix()}`);
    if (isOlder(found.version, least))
      throw new SetupError(`${name} is ${found.version}, and the driver needs ${least} or newer. ${fix()}`);
    return found;
  };
  return { runner: find("@playwright/test"), core: find("playwright-core") };
}
