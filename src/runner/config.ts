/** The config that the `test` command gives to Playwright: the user's, with the suite's tests added to its projects. */
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { OWN_CODE_GLOB } from "../config/own-code.ts";
import { currentPlan, type Plan } from "../plan/index.ts";
import { type Config, type ConfigProject, importConfig, suiteProjects, useOf } from "../plan/user-config.ts";
import { findTarget } from "../suite/catalog/target.ts";
import { withMoreWorkers } from "./workers.ts";

const SUITE_TESTS = fileURLToPath(new URL("../suite/play/suite-tests.js", import.meta.url));
const BY_HAND = fileURLToPath(new URL("../tools/debugger/worker/by-hand.js", import.meta.url));

const { configFile, folder, catalog, moreWorkers, debug, serversRun } = currentPlan() as Plan;
const given = await importConfig(configFile);
const config = { ...given, build: { ...given.build, external: [...(given.build?.external ?? []), OWN_CODE_GLOB] } };
if (serversRun) config.webServer &&= [config.webServer].flat().map((one) => ({ ...one, reuseExistingServer: true }));

/** A project has one `testDir`, so the suite's tests go into a second one of the same name, which `--project` also picks. */
const twinOf = (project: ConfigProject, file: string): ConfigProject => ({
  ...project,
  testDir: dirname(file),
  testMatch: basename(file),
  testIgnore: [],
  fullyParallel: project.fullyParallel ?? config.fullyParallel ?? true,
});

const twins = suiteProjects(config)
  .filter((project) => catalog && findTarget(useOf(config, project), folder)?.suite === catalog.suite)
  .map((project) => twinOf(project, SUITE_TESTS));
if (debug) twins.push(...suiteProjects(config).map((project) => twinOf(project, BY_HAND)));

const own = config.projects ?? [{}];
const whole: Config = { ...config, projects: [...own, ...twins] };

export default twins.length === 0 ? config : moreWorkers ? withMoreWorkers(whole, own.length) : whole;
