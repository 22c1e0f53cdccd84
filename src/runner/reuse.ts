/** Lets a worker's automated tests share an app, as they do under a suite's own runner: a launch costs more than most. */
import { contextOfApp } from "../../driver/app.ts";
import type { LaunchOptions } from "../../driver/core/options.ts";
import { type App, electrobun as driver } from "../../driver/index.ts";
import { annotateNotes, attachLogs, attachPictures, combined } from "../test/evidence.ts";
import { test as base } from "../test/fixtures.ts";

/** The kinds of event that leave nothing behind once the windows have closed. */
const PASSING = ["window", "webview", "page", "rpc", "console"];

function isAsNew(app: App): boolean {
  const untouched = app.timeline().every(({ kind }) => PASSING.includes(kind));
  // The scene also has the windows whose pages have not appeared yet.
  const { windows, webviews } = contextOfApp(app).scene;
  return untouched && windows.size + webviews.size + app.errors().length === 0;
}

/** Its `launch` takes whole options, the same in each test of a worker, and is called once a test. */
export const reusing: typeof base = base.extend<object, { kept: { app?: App } }>({
  kept: [
    async ({ warmHost: _ }, use) => {
      const kept: { app?: App } = {};
      await use(kept);
      await kept.app?.close();
    },
    { scope: "worker", box: true },
  ],

  launch: [
    async ({ kept, headless }, use, testInfo) => {
      const since = Date.now();
      await use(async (options) => {
        // What a passed test's timers did afterwards is not the next test's doing.
        if (kept.app && !isAsNew(kept.app)) await kept.app.close().then(() => delete kept.app);
        kept.app ??= await driver.launch({ headed: !headless, ...options } as LaunchOptions);
        return kept.app;
      });

      const { app } = kept;
      if (!app) return;
      annotateNotes(app, testInfo);
      if (testInfo.status === "passed" && isAsNew(app)) return;
      delete kept.app;
      const failed = () => testInfo.status !== testInfo.expectedStatus || app.errors().length > 0;
      if (failed()) await attachPictures(app, testInfo);
      await app.close();
      if (failed()) await attachLogs(app, testInfo, since);
      const error = combined(app.errors());
      if (error) throw error;
    },
    { scope: "test", timeout: 0, box: "self" },
  ],
});
