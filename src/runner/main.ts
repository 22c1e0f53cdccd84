/** The process that becomes Playwright's runner: it loads the suite, writes the plan, and hands over. */
import { Socket } from "node:net";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import type { LaunchOptions } from "../../driver/index.ts";
import { CONFIG_FILE, describeApp, isProject, progress, resolveRuntime, SetupError } from "../../driver/internal.ts";
import { launchOptions } from "../config/launch-options.ts";
import { currentPlan, type RunSettings, WRAPPER_CONFIG, writePlan } from "../plan/index.ts";
import { isFiltering } from "../plan/left-out.ts";
import {
  chosenProjects,
  readUserConfig,
  requireTargetOf,
  targetOf,
  type UserConfig,
  useOf,
} from "../plan/user-config.ts";
import { runPlaywrightHere } from "../playwright/runner.ts";
import { type Catalog, loadCatalog } from "../suite/catalog/index.ts";
import { duplicateIds, isSelecting, selectTests } from "../suite/catalog/lookup.ts";
import type { Target } from "../suite/catalog/target.ts";
import { runsTests, valuesOf } from "./arguments.ts";
import { lacksBaselines } from "./first-baselines.ts";
import { headStart } from "./warm/head-start.ts";
import { sharesScreen } from "./workers.ts";

const SUITE_REPORTER = fileURLToPath(new URL("./reporter.js", import.meta.url));
const DEBUG_REPORTER = fileURLToPath(new URL("../tools/debugger/reporter.js", import.meta.url));
const BASELINE_REPORTER = fileURLToPath(new URL("../visual/reporter.js", import.meta.url));

async function checkedCatalog(target: Target, settings: RunSettings): Promise<Catalog> {
  const catalog = await loadCatalog(target);
  const at = ({ place }: Catalog["tests"][number]) => `${relative(".", place.file)}:${place.line}`;
  const twice = duplicateIds(catalog.tests).map(([later, first]) => `"${later.id}" at ${at(first)} and ${at(later)}`);
  if (twice.length > 0)
    throw new SetupError(`Each test needs an id of its own, and the suite has ${twice.join("; ")}.`);
  selectTests(catalog.tests, settings);
  return catalog;
}

async function sayWhatIsTested(user: UserConfig, names: string[]): Promise<void> {
  const apps = chosenProjects(user.config, names).map((project) =>
    launchOptions(useOf(user.config, project), user.folder),
  );
  // An app of the config's may be one that a global set-up has yet to build.
  const describe = (app: LaunchOptions) =>
    process.env.ELECTROBUN_APP ? describeApp(app) : describeApp(app).catch(() => {});
  for (const line of new Set(await Promise.all(apps.map(describe)))) if (line) progress(line);
}

async function main(args: string[]): Promise<void> {
  const settings = currentPlan() as RunSettings;
  const user = await readUserConfig(valuesOf(args, ["--config", "-c"]).at(-1));
  if (!user.file && !isProject(user.folder) && !process.env.ELECTROBUN_APP) {
    throw new SetupError(
      `${user.folder} has no ${CONFIG_FILE} and no playwright.config.ts. Run the command in your app's folder.`,
    );
  }
  const needsSuite = isSelecting(settings) || settings.terminal !== undefined;
  const projects = valuesOf(args, ["--project"], true);
  const target = (needsSuite ? requireTargetOf : targetOf)(user, projects);
  if (runsTests(args)) await sayWhatIsTested(user, projects);
  // What is wrong shows again in the test, where it is reported.
  if (runsTests(args) && !settings.terminal) headStart(user, args, projects, Boolean(target)).catch(() => {});
  const catalog = target && (await checkedCatalog(target, settings));
  const workersGiven = user.config.workers !== undefined || valuesOf(args, ["--workers", "-j"]).length > 0;
  // Native apps are heavier, so they get no more workers than usual.
  const moreWorkers = target && !workersGiven && (await resolveRuntime(target.launch)) === "headless";
  const plan = { ...settings, folder: user.folder, configFile: user.file, catalog, moreWorkers };

  if (settings.firstBaselines && (await lacksBaselines(user))) {
    progress("this platform has no baselines yet, so this run writes them. Look at them before you commit them.");
    args.unshift("--update-snapshots=missing");
  }
  if (!workersGiven && (await sharesScreen(user))) args.unshift("--workers=1");
  if (settings.terminal) args.unshift("--workers=1", "--retries=0");
  // The baseline reporter tells a full run by Playwright's arguments, which do not show this command's selection.
  const reporters = [SUITE_REPORTER, ...(needsSuite ? [] : [BASELINE_REPORTER])];
  if (settings.debug) args.push(`--reporter=${DEBUG_REPORTER}`);
  runPlaywrightHere(args, {
    location: { resolvedConfigFile: WRAPPER_CONFIG, configDir: user.folder },
    reporters: settings.debug ? [] : reporters,
    onParsed(files, options) {
      const isOff = !options.project && user.config.projects?.some((project) => project.default === false);
      writePlan({ ...plan, filtered: isOff || isFiltering(files, options) });
    },
  });
}

// The command writes to this pipe to stop the run. If it is killed, nobody else would stop this process.
const interrupt = () => process.emit("SIGINT") || process.exit(130);
new Socket({ fd: 3 })
  .on("error", () => {})
  .on("data", interrupt)
  .on("close", interrupt)
  .unref();

main(process.argv.slice(2)).catch((error) => {
  console.error(error instanceof SetupError ? error.message : error);
  process.exit(2);
});
