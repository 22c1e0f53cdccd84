import { test as base, type PlaywrightTestConfig, type TestInfo } from "@playwright/test";
import { type App, electrobun as driver, keepWarm } from "../../driver/index.ts";
import { Contexts, onEachApp, wrapSteps } from "../../driver/internal.ts";
import { optionsOf } from "../config/configured.ts";
import { type ElectrobunOptions, launchOptions } from "../config/launch-options.ts";
import { configFolder } from "../plan/index.ts";
import { exportOfLoadedConfig } from "../playwright/config.ts";
import { holdsFor } from "../playwright/contract.ts";
import { testControls } from "../playwright/debug.ts";
import { debugIfChosen } from "./debug/seam.ts";
import { closeApps, keepTracesOfFaults, LastingApps } from "./ending.ts";
import { keepLogs, note } from "./evidence.ts";
import { reportStep } from "./report-steps.ts";
import { notesOnUse, serversOf } from "./use-options.ts";
import { Videos } from "./video.ts";

export interface Fixtures {
  /** Launch options. Those of `test.use` are added to the config's. */
  electrobun: ElectrobunOptions;
  /** A fresh app for this test. */
  app: App;
  /** Launches another app, with these options on top. It is checked and closed as `app` is. */
  launch(options?: ElectrobunOptions): Promise<App>;
}

interface Internal {
  /** The first of a test's own fixtures. */
  beginning: undefined;
  /** Reports each hook as a step. */
  hookSteps: undefined;
  /** Records the test's videos, and notes the options that have no effect. */
  videos: Videos;
  /** Explains a failure with what the apps have printed, after all that may fail the test. */
  appLogs: undefined;
  /** Checks the apps of `beforeAll` hooks after each test, and keeps the trace of any app that crashes. */
  lastingChecks: undefined;
  /** What the config says of the launch: `headed` and `servers`. */
  launchDefaults: ElectrobunOptions;
}

/** Playwright sets up no automatic fixture for a `beforeAll` hook, which gets the `TestInfo` of the test to come. */
const begun = new WeakSet<TestInfo>();
const isInBeforeAll = (testInfo: TestInfo) => !begun.has(testInfo);

// biome-ignore-start lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
export const test = base.extend<Fixtures & Internal, { warmHost: undefined; lastingApps: LastingApps }>({
  electrobun: [{}, { option: true }],

  warmHost: [
    async ({ trace }, use) => {
      Contexts.traced = (typeof trace === "object" ? trace.mode : trace) !== "off";
      const stop = keepWarm();
      await use(undefined);
      await stop();
    },
    { scope: "worker", auto: true, box: true },
  ],

  lastingApps: [
    async ({ warmHost: _ }, use) => {
      const apps = new LastingApps();
      await use(apps);
      await apps.close();
    },
    { scope: "worker", timeout: 0, box: true },
  ],

  beginning: [
    async ({}, use, testInfo) => {
      begun.add(testInfo);
      holdsFor(testInfo, "launch");
      await use(undefined);
    },
    { auto: true, timeout: 0, box: true },
  ],

  videos: [
    async ({ video, browserName, channel, connectOptions, reuseContext, launchOptions }, use, testInfo) => {
      const stopNoting = onEachApp(({ info }) => {
        const given = { browserName, channel, connectOptions, reuseContext, launchOptions };
        for (const text of notesOnUse(given, info.runtime === "headless" ? "headless" : info.picturesAs))
          note(testInfo, text);
      });
      const videos = new Videos(isInBeforeAll(testInfo) ? "off" : video, testInfo);
      await use(videos);
      stopNoting();
      await videos.finish();
    },
    { auto: true, timeout: 0, box: true },
  ],

  appLogs: [
    async ({}, use, testInfo) => {
      const attachLogs = keepLogs(testInfo);
      await use(undefined);
      await attachLogs();
    },
    { timeout: 0, box: true },
  ],

  lastingChecks: [
    async ({ lastingApps, videos: _, appLogs: __ }, use, testInfo) => {
      await lastingApps.close(testInfo.file);
      const stopKeeping = keepTracesOfFaults(testInfo);
      await use(undefined);
      stopKeeping();
      await lastingApps.check(testInfo);
    },
    { auto: true, timeout: 0, box: true },
  ],

  launchDefaults: [
    async ({ headless, baseURL }, use, { config }) => {
      const exported = config.configFile && ((await exportOfLoadedConfig(config.configFile)) as PlaywrightTestConfig);
      const servers = serversOf(exported ? exported.webServer : undefined, baseURL);
      await use({ headed: !headless, ...(servers.length > 0 && { servers }) });
    },
    { box: true },
  ],

  hookSteps: [
    async ({}, use, testInfo) => {
      const stopDebugging = await debugIfChosen(testInfo);
      const stop = wrapSteps(reportStep);
      await use(undefined);
      stop();
      stopDebugging();
    },
    { auto: true, box: true },
  ],

  // Building, starting and closing have limits of their own, and take none of the test's time.
  launch: [
    async ({ electrobun, launchDefaults, lastingApps, videos }, use, testInfo) => {
      const lasts = isInBeforeAll(testInfo);
      const configured = await optionsOf(testInfo, electrobun);
      const launches: Promise<App>[] = [];
      const ignoreTimeouts = holdsFor(testInfo, "stepping") ? testControls(testInfo).ignoreTimeouts : () => {};
      await use((overrides = {}) => {
        const given = { ...launchDefaults, ...configured, ...overrides };
        if (launchDefaults.servers && Array.isArray(given.servers))
          given.servers = [...new Set([...launchDefaults.servers, ...given.servers])];
        const options = launchOptions(given, configFolder(testInfo.config));
        // A test that names its runtime means it, whatever the command says.
        const launched = driver.launch({ ...options, runtime: overrides.runtime ?? options.runtime });
        ignoreTimeouts(true);
        launched.catch(() => {}).then(() => ignoreTimeouts(false));
        launches.push(launched);
        return launched;
      });

      const apps = (await Promise.allSettled(launches)).flatMap((result) =>
        result.status === "fulfilled" ? result.value : [],
      );
      if (lasts) for (const app of apps) lastingApps.add(app, testInfo);
      else await closeApps(apps, testInfo, () => videos.lastLook());
    },
    { timeout: 0, box: "self" },
  ],
  app: [async ({ launch }, use) => use(await launch()), { timeout: 0, box: "self" }],
  page: [async ({ app }, use) => use(await app.firstWindow()), { scope: "test", box: "self" }],
  context: [({ page }, use) => use(page.context()), { scope: "test", box: true }],
});
// biome-ignore-end lint/correctness/noEmptyPattern: as above
