/** What becomes of a test's apps when the test is over. */
import type { TestInfo } from "@playwright/test";
import type { App } from "../../driver/index.ts";
import type { Context } from "../../driver/internal.ts";
import { contextOfApp, contextsOf, onEachApp, saveArtifacts, withRelaunches } from "../../driver/internal.ts";
import { keepTraces } from "../playwright/traces.ts";
import { annotateNotes, attachPictures, combined } from "./evidence.ts";

/** An app that crashes takes its pages with it, before its error has failed the test. Returns how to stop. */
export function keepTracesOfFaults(testInfo: TestInfo): () => void {
  const apps: Context[] = [];
  keepTraces(testInfo, () => apps.some(({ journal }) => journal.errors.all().length > 0));
  return onEachApp((app) => apps.push(app));
}

/** Playwright keeps nothing of a passing test as its pages close, so an app's error has to fail the test first. */
function markFailed(testInfo: TestInfo): void {
  if (testInfo.status === "passed") testInfo.status = "failed";
}

/** Closes the apps, attaches what explains a failure, and throws their errors. */
export async function closeApps(launched: App[], testInfo: TestInfo, lastLook: () => Promise<void>): Promise<void> {
  const apps = (await Promise.all(launched.map(withRelaunches))).flat();
  const errors = () => apps.flatMap((app) => app.errors());
  const failed = () => testInfo.status !== testInfo.expectedStatus || errors().length > 0;
  if (errors().length > 0) markFailed(testInfo);
  for (const app of apps) app.on("error", () => markFailed(testInfo));
  await lastLook();
  for (const app of apps) {
    if (failed()) await attachPictures(app, testInfo);
    // This is where Playwright takes the page's outline for the report's error context.
    if (testInfo.errors.length > 0)
      for (const context of contextsOf(contextOfApp(app)).front.all()) await saveArtifacts(context);
    await app.close();
    annotateNotes(app, testInfo);
  }
  const error = combined(errors());
  if (error) throw error;
}

/** The apps that `beforeAll` hooks have launched. Each runs until it is closed, or until its file's tests are over. */
export class LastingApps {
  readonly #files = new Map<App, string>();

  add(app: App, { file }: TestInfo): void {
    this.#files.set(app, file);
  }

  async #addRelaunches(): Promise<void> {
    for (const [first, file] of this.#files) for (const app of await withRelaunches(first)) this.#files.set(app, file);
  }

  /** Charges what has gone wrong since the last check to this test. */
  async check(testInfo: TestInfo): Promise<void> {
    await this.#addRelaunches();
    const apps = [...this.#files.keys()];
    await Promise.allSettled(apps.map((app) => contextOfApp(app).journal.flush()));
    const error = combined(apps.flatMap((app) => app.takeErrors()));
    if (error) markFailed(testInfo);
    for (const app of apps) {
      if (contextOfApp(app).life.ended) {
        this.#files.delete(app);
        // Its traces may still be on their way to the disk.
        await app.close();
      }
      annotateNotes(app, testInfo);
      if (error || testInfo.status !== testInfo.expectedStatus) await attachPictures(app, testInfo);
    }
    if (error) throw error;
  }

  /** Closes all but those of the file `keep`, and throws what went wrong after their last test. */
  async close(keep?: string): Promise<void> {
    const errors: Error[] = [];
    await this.#addRelaunches();
    for (const [app, file] of this.#files) {
      if (file === keep) continue;
      this.#files.delete(app);
      await app.close();
      errors.push(
        ...app
          .errors()
          .map((error) => Object.assign(error, { message: `After the tests of ${file}: ${error.message}` })),
      );
    }
    const error = combined(errors);
    if (error) throw error;
  }
}
