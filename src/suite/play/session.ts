/** A suite test inside a Playwright test: its app, its body, and what the report shows of them. */
import { AsyncResource } from "node:async_hooks";
import { test as playwright, type TestInfo } from "@playwright/test";
import type { Page } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import { step } from "../../../driver/internal.ts";
import { testsBuiltApp } from "../../config/configured.ts";
import type { ElectrobunOptions } from "../../config/launch-options.ts";
import { configFolder, currentPlan } from "../../plan/index.ts";
import { MARKS } from "../../plan/marks.ts";
import { Body, type LogLine } from "../catalog/body.ts";
import { type Host, isCondition, unmetCaveats } from "../catalog/caveats.ts";
import type { SuiteTest } from "../catalog/dialects.ts";
import { type Catalog, readCatalog } from "../catalog/index.ts";
import { caveatsOf, findTest } from "../catalog/lookup.ts";
import { requireTarget, type Target } from "../catalog/target.ts";
import { conclude } from "../catalog/verdict.ts";
import { marksOf } from "./declare.ts";

export interface SessionOptions {
  idOrName: string;
  use: ElectrobunOptions | undefined;
  /** More caveats than the test's own. */
  caveats?: readonly string[];
  launch(target: Target): Promise<App>;
}

export const sessions = new WeakMap<TestInfo, Session>();
const catalogs = new Map<string, Catalog>();

function skipUnlessMet(testInfo: TestInfo, caveats: readonly string[], host: Host): void {
  const unmet = unmetCaveats(caveats, host);
  if (unmet.length === 0) return;
  testInfo.annotations.push({ type: MARKS.needs, description: unmet.map(({ needs }) => needs).join(" and ") });
  testInfo.skip(true, unmet.map(({ caveat }) => caveat).join("; "));
}

export class Session {
  body: Body;
  /** Whether the body has been judged. */
  #concluded = false;
  readonly #log: LogLine[] = [];
  #open = true;

  private constructor(
    public app: App,
    readonly test: SuiteTest,
    readonly testInfo: TestInfo,
    private readonly launch: () => Promise<App>,
  ) {
    this.body = this.renew();
  }

  /** Finds the test and launches its app, or skips it if this host cannot verify it. */
  static async open(testInfo: TestInfo, { idOrName, use, caveats = [], launch }: SessionOptions): Promise<Session> {
    testInfo.skip(testsBuiltApp(), "A script plays a test of the suite, and the app that --app names has no suite.");
    const target = requireTarget(use, configFolder(testInfo.config));
    const planned = currentPlan()?.catalog;
    let catalog = planned?.suite === target.suite ? planned : catalogs.get(target.suite);
    let app: App | undefined;
    if (!catalog) {
      app = await launch(target);
      catalog = await readCatalog(app, target);
      catalogs.set(target.suite, catalog);
    }
    const test = findTest(catalog.tests, idOrName);
    const all = [...caveatsOf(test, catalog.tests, target.caveats), ...caveats];
    const { annotations } = testInfo;
    if (!annotations.some(({ type }) => type === MARKS.id)) annotations.push(...marksOf(test));
    for (const description of all) if (!isCondition(description)) annotations.push({ type: MARKS.caveat, description });

    skipUnlessMet(testInfo, all, { platform: process.platform });
    app ??= await launch(target);
    skipUnlessMet(testInfo, all, { platform: process.platform, ...app.info });
    return new Session(app, test, testInfo, () => launch(target));
  }

  /** Starts over in a new app. */
  async relaunch(): Promise<void> {
    this.app = await this.launch();
    this.renew();
  }

  /** Makes a body that has not begun the current one. */
  renew(): Body {
    this.body = new Body(this.app, this.test);
    // Bound here, so that a line does not become part of whichever step began the body.
    this.body.onLog = AsyncResource.bind((line: LogLine) => {
      if (!this.#open) return;
      this.#log.push(line);
      const title = `Log: ${line.text.split("\n")[0]?.slice(0, 200)}`;
      playwright.step(title, () => {}, { location: line.place }).catch(() => {});
    });
    return this.body;
  }

  async playground(): Promise<Page> {
    try {
      return await step("Wait for the playground", () => this.body.playground());
    } catch (error) {
      if (this.body.skipped !== undefined || this.body.cutOff) await this.conclude();
      throw error;
    }
  }

  /** Ends the Playwright test as the body has ended, unless the body has passed. */
  async conclude(options?: { quits?: boolean }): Promise<void> {
    // After a timeout the test's function runs on, and sees the driver close the app.
    if (!this.#open) return;
    this.#concluded = true;
    const skipped = await conclude(this.body, options);
    this.testInfo.skip(skipped !== undefined, skipped);
    const admission = this.body.log.find(({ text }) => /\bskipp(ed|ing)\b/i.test(text));
    if (admission) this.testInfo.annotations.push({ type: MARKS.loggedSkip, description: admission.text });
  }

  async close(): Promise<void> {
    const { body, testInfo } = this;
    this.#open = false;
    if (this.#log.length > 0) {
      await testInfo.attach("test log", {
        body: this.#log.map(({ text }) => text).join("\n"),
        contentType: "text/plain",
      });
    }
    if (testInfo.status === "timedOut" && !this.#concluded && !body.over) {
      const state = body.waitsFor === "verdict" ? "waiting for the verdict" : "still running";
      throw body.error(`When the time ran out, the test's body was ${state}.`, "TimeoutError");
    }
  }
}
