/** Lets a worker's automated tests share an app, as they do under a suite's own runner: a launch costs more than most. */
import type { TestInfo } from "@playwright/test";
import type { LaunchOptions } from "../../../driver/index.ts";
import { type App, electrobun as driver } from "../../../driver/index.ts";
import { contextOfApp, notYet, withoutSteps } from "../../../driver/internal.ts";
import { currentPlan } from "../../plan/index.ts";
import { closeApps } from "../../test/ending.ts";
import { annotateNotes, combined } from "../../test/evidence.ts";
import { test as base } from "../../test/fixtures.ts";
import type { Body } from "../catalog/body.ts";
import { reportLate, throwerOf } from "./late.ts";
import { sessions } from "./session.ts";

/** The kinds of event that leave nothing behind once the windows have closed. */
const PASSING = ["window", "webview", "page", "rpc", "console"];
const CLOSING_MS = 5000;

const struck = new WeakSet<App>();

/** Whether an uncaught error of an earlier test has reached this app. Electrobun ends an app for one. */
export function wasStruck(app: App): boolean {
  return struck.has(app);
}

/** An app that has served tests which passed. */
class Kept {
  readonly #served: { body: Body; testId: string }[] = [];

  constructor(readonly app: App) {
    app.on("error", (error) => {
      const thrower = throwerOf(error, currentPlan()?.catalog?.tests ?? []);
      const served = this.#served.findLast(({ body }) => body.test.id === thrower?.id);
      if (!served) return;
      const { errors } = contextOfApp(app).journal;
      for (const other of errors.take()) if (other !== error) errors.add(other);
      struck.add(app);
      reportLate(served.testId, error);
    });
  }

  /** From now on, what this body does wrong is charged to its test after the fact. */
  served(body: Body, { testId }: TestInfo): void {
    this.#served.push({ body, testId });
    void body.until(() => body.failure !== undefined).then(() => reportLate(testId, body.failure as Error));
  }

  /** For when no test runs: an error that names no test is that of the last. */
  async retire(): Promise<void> {
    await this.app.close();
    const [error, last] = [combined(this.app.errors()), this.#served.at(-1)];
    if (error && last) reportLate(last.testId, error);
  }

  async isAsNew(): Promise<boolean> {
    const { app } = this;
    const context = contextOfApp(app);
    const { scene, life } = context;
    // A body ends as soon as it has asked for its windows to close, and the library closes them a little later.
    const closed = () => [...scene.windows.values()].some(({ closing }) => closing) && notYet("A window is closing.");
    await life.until(closed, { timeout: CLOSING_MS }).catch(() => {});
    await context.journal.flush();
    const untouched = app.timeline().every(({ kind }) => PASSING.includes(kind));
    // The scene also has the windows whose pages have not appeared yet.
    return untouched && !life.ended && scene.windows.size + scene.webviews.size + app.errors().length === 0;
  }
}

/** Bodies give a page a fixed time to load, and that is not meant for a browser that is still starting. */
async function launchReady(options: LaunchOptions): Promise<App> {
  const app = await driver.launch(options);
  // Only a running browser can answer this. One that cannot start is the app's error.
  if (app.runtime === "headless") await withoutSteps(() => app.session().cookies()).catch(() => {});
  return app;
}

/** Its `launch` takes whole options, the same in each test of a worker, and is called again only for a struck app. */
export const reusing: typeof base = base.extend<object, { worker: { kept?: Kept } }>({
  worker: [
    async ({ warmHost: _ }, use) => {
      const worker: { kept?: Kept } = {};
      await use(worker);
      await worker.kept?.retire();
    },
    { scope: "worker", box: true },
  ],

  launch: [
    async ({ worker, launchDefaults, videos }, use, testInfo) => {
      let kept: Kept | undefined;
      await use(async (options) => {
        // Its errors are the earlier test's, and the echoes of that.
        await kept?.app.close();
        kept = undefined;
        const { kept: earlier } = worker;
        delete worker.kept;
        // What a passed test's timers did afterwards is not the next test's doing.
        if (await earlier?.isAsNew()) kept = earlier;
        else await earlier?.retire();
        kept ??= new Kept(await launchReady({ ...launchDefaults, ...options } as LaunchOptions));
        return kept.app;
      });

      if (!kept) return;
      const { app } = kept;
      const body = sessions.get(testInfo)?.body;
      if (body && testInfo.status === "passed" && (await kept.isAsNew())) {
        annotateNotes(app, testInfo);
        kept.served(body, testInfo);
        worker.kept = kept;
        return;
      }
      await closeApps([app], testInfo, () => videos.lastLook());
    },
    { scope: "test", timeout: 0, box: "self" },
  ],
});
