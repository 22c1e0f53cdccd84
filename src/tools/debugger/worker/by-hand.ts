/** The test file for driving an app by hand: the app itself, or the playground of the suite's test that was named. */

import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { TestInfo } from "@playwright/test";
import type { Page } from "playwright-core";
import type { App } from "../../../../driver/index.ts";
import { aside, contextOfApp } from "../../../../driver/internal.ts";
import { currentPlan, type Plan } from "../../../plan/index.ts";
import { sessionOf, suiteTestType } from "../../../suite/play/fixtures.ts";
import { debugged } from "../../../test/debug/current.ts";
import { type Fixtures, test } from "../../../test/fixtures.ts";
import { snapshotDirOf } from "../../../visual/snapshot-dir.ts";
import { Recorder } from "../../drive/recorder.ts";
import { BY_HAND, suiteTestOf } from "../choice.ts";
import type { DebuggedTest } from "./debugged-test.ts";

const HERE = dirname(fileURLToPath(import.meta.url));

/** This test's project is a copy of one of the user's, which comes first in the config. */
function setupOf({ config, project }: TestInfo, app: App) {
  const original = config.projects.find(({ name, testDir }) => name === project.name && testDir !== HERE) ?? project;
  const { failOn } = contextOfApp(app).journal;
  const isSet = failOn.length > 0 || (project.use as Partial<Fixtures>).electrobun?.failOn;
  return {
    testDir: original.testDir,
    snapshotDir: snapshotDirOf(config, original),
    failOn: isSet ? failOn : undefined,
  };
}

const debuggedTest = () => debugged as DebuggedTest;
const plan = currentPlan() as Plan;
const named = suiteTestOf(plan);

if (named?.interactive) {
  suiteTestType(named.id)(`${named.id}, by hand`, { tag: BY_HAND }, async ({ app }, testInfo) => {
    const { body } = sessionOf(testInfo);
    let playground: Page | undefined;
    const recorder = new Recorder(app, { ...setupOf(testInfo, app), id: named.id, page: () => playground });
    const driving = debuggedTest().byHand(recorder, () => [named.description, ...body.instructions].filter(Boolean));
    // Some tests have no window.
    aside(() => body.playground()).then(
      (page) => (playground = page),
      () => {},
    );
    await Promise.all([driving, body.start()]);
  });
} else if (plan.debug?.target === undefined) {
  test(`${basename(plan.folder)}, by hand`, { tag: BY_HAND }, async ({ app }, testInfo) => {
    let [first] = app.windows();
    app.on("window", (page) => (first ??= page));
    await debuggedTest().byHand(new Recorder(app, { ...setupOf(testInfo, app), page: () => first }));
  });
}
