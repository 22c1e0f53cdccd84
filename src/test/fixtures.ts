import { test as base } from "@playwright/test";
import { type App, electrobun as driver, keepWarm } from "../../driver/index.ts";
import { wrapSteps } from "../../driver/utils/steps.ts";
import { debugIfChosen } from "../debugger/seam.ts";
import { optionsOf } from "../runner/configured.ts";
import { configFolder } from "../runner/plan.ts";
import { annotateNotes, attachLogs, attachPictures, combined } from "./evidence.ts";
import { type ElectrobunOptions, launchOptions } from "./launch-options.ts";
import { reportStep } from "./report-steps.ts";

export interface Fixtures {
  /** Launch options. Those of `test.use` are added to the config's. */
  electrobun: ElectrobunOptions;
  /** A fresh app for this test. */
  app: App;
  /** Launches another app, with these options on top. It is checked and closed as `app` is. */
  launch(options?: ElectrobunOptions): Promise<App>;
}

interface Internal {
  /** Reports each hook as a step. */
  hookSteps: undefined;
}

// biome-ignore-start lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
export const test = base.extend<Fixtures & Internal, { warmHost: undefined }>({
  electrobun: [{}, { option: true }],

  warmHost: [
    async ({}, use) => {
      const stop = keepWarm();
      await use(undefined);
      await stop();
    },
    { scope: "worker", auto: true, box: true },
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
    async ({ electrobun, headless }, use, testInfo) => {
      const configured = await optionsOf(testInfo, electrobun);
      const launches: Promise<App>[] = [];
      await use((overrides = {}) => {
        const given = { headed: !headless, ...configured, ...overrides };
        const options = launchOptions(given, configFolder(testInfo.config));
        // A test that names its runtime means it, whatever the command says.
        const launched = driver.launch({ ...options, runtime: overrides.runtime ?? options.runtime });
        launches.push(launched);
        return launched;
      });

      const apps = (await Promise.allSettled(launches)).flatMap((result) =>
        result.status === "fulfilled" ? result.value : [],
      );
      const failed = () => testInfo.status !== testInfo.expectedStatus || apps.some((app) => app.errors().length > 0);
      for (const app of apps) {
        if (failed()) await attachPictures(app, testInfo);
        await app.close();
        annotateNotes(app, testInfo);
        if (failed()) await attachLogs(app, testInfo);
      }
      const error = combined(apps.flatMap((app) => app.errors()));
      if (error) throw error;
    },
    { timeout: 0, box: "self" },
  ],
  app: [async ({ launch }, use) => use(await launch()), { timeout: 0, box: "self" }],
  page: [async ({ app }, use) => use(await app.firstWindow()), { scope: "test", box: "self" }],
  context: [({ page }, use) => use(page.context()), { scope: "test", box: true }],
});
// biome-ignore-end lint/correctness/noEmptyPattern: as above
