/** Where a project has its baselines and its results. */
import { existsSync, readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { isProject, SetupError, upwards } from "../../../driver/internal.ts";
import { LEDGER_FOLDER } from "../../visual/ledger.ts";

/** How deep a download may hold its output folders. */
const DEPTH = 3;

export interface Places {
  project: string;
  /** Empty outside a project. */
  snapshotDirs: string[];
  outputDirs: string[];
}

export async function placesOf(config?: string): Promise<Places> {
  // Loading Playwright takes longer than all else that the command does.
  const [{ readUserConfig }, { foldersOf }] = await Promise.all([
    import("../../plan/user-config.ts"),
    import("../../plan/folders.ts"),
  ]);
  const user = await readUserConfig(config);
  const projects = user.file || isProject(user.folder) ? (user.config.projects ?? [{}]) : [];
  const all = (name: "snapshotDir" | "outputDir") => [...new Set(projects.map((one) => foldersOf(user, one)[name]))];
  return { project: user.folder, snapshotDirs: all("snapshotDir"), outputDirs: all("outputDir") };
}

const hasLedger = (folder: string) => existsSync(join(folder, LEDGER_FOLDER));

/** `folder` itself, or those below it, as in a download of several shards. */
function outputsIn(folder: string, depth = DEPTH): string[] {
  if (hasLedger(folder)) return [folder];
  if (depth === 0 || !existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== "node_modules")
    .flatMap(({ name }) => outputsIn(join(folder, name), depth - 1));
}

/** Never empty. */
export async function findOutputs(given?: string, config?: string): Promise<string[]> {
  if (given && statSync(given, { throwIfNoEntry: false })?.isFile())
    throw new SetupError(`${given} is a file. Unpack a download first, and name its folder.`);
  const near = [...upwards(process.cwd())].map((folder) => join(folder, "test-results"));
  let found = given ? outputsIn(resolve(given)) : near.filter(hasLedger).slice(0, 1);
  if (!given && (config || found.length === 0)) {
    const configured = (await placesOf(config)).outputDirs.filter(hasLedger);
    if (configured.length > 0) found = configured;
  }
  if (found.length > 0) return found;
  throw new SetupError(
    `No run has checked a baseline in ${given ? resolve(given) : near[0]}. Run "electrobun-driver test" first, or name the run's output folder with --output. From CI, download test-results, and not the report.`,
  );
}
