/** The config that the `test` command gives to Playwright: the user's, with the suite's tests added to its projects. */
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { currentPlan, type Plan } from "./plan.ts";
import { findTarget } from "./target.ts";
import { type Config, type ConfigProject, importConfig, suiteProjects, useOf } from "./user-config.ts";
import { withMoreWorkers } from "./workers.ts";

const SUITE_TESTS = fileURLToPath(new URL("./suite-tests.js", import.meta.url));

const { configFile, folder, catalog, moreWorkers } = currentPlan() as Plan;
const config = await importConfig(configFile);

/** A project has one `testDir`, so the suite's tests go into a second one of the same name, which `--project` also picks. */
const twinOf = (project: ConfigProject): ConfigProject => ({
  ...project,
  testDir: dirname(SUITE_TESTS),
  testMatch: basename(SUITE_TESTS),
  testIgnore: [],
  fullyParallel: project.fullyParallel ?? config.fullyParallel ?? true,
});

const twins = suiteProjects(config)
  .filter((project) => catalog && findTarget(useOf(config, project), folder)?.suite === catalog.suite)
  .map(twinOf);

const own = config.projects ?? [{}];
const whole: Config = { ...config, projects: [...own, ...twins] };

export default twins.length === 0 ? config : moreWorkers ? withMoreWorkers(whole, own.length) : whole;
