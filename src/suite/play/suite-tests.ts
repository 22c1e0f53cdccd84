/** The test file for the suite's tests that have no script. Playwright loads it after the user's own files. */
import { test as playwright } from "@playwright/test";
import { currentPlan, type Plan, writePlan } from "../../plan/index.ts";
import { NEEDS_SCRIPT } from "../../plan/marks.ts";
import { declareAt } from "../../playwright/declare.ts";
import { debugged } from "../../test/debug/seam.ts";
import { reportTitle, type SuiteTest } from "../catalog/dialects.ts";
import { errorAt } from "../catalog/stack.ts";
import { runAlone } from "../catalog/verdict.ts";
import { scripted } from "./automate.ts";
import { detailsOf } from "./declare.ts";
import { sessionOf, suiteTestType } from "./fixtures.ts";
import { playByHand } from "./manual.ts";
import { wasStruck } from "./reuse.ts";

const plan = currentPlan() as Plan;
const { catalog, strict, terminal } = plan;
// A worker has to declare the same tests as the runner, but loads only the files that it runs.
const inWorker = process.env.TEST_WORKER_INDEX !== undefined;
const withScript = (inWorker && plan.scripted) || [...scripted];
if (!inWorker) writePlan({ ...plan, scripted: withScript });

function declareAutomated(entry: SuiteTest): void {
  const test = suiteTestType(entry.id, { defaults: { perform: ["moveToTrashInHome"] }, reuse: !plan.isolate });
  declareAt(entry.place, test, reportTitle(entry), detailsOf("automated", entry), async () => {
    const session = sessionOf(test.info());
    // The body's own timeout has to come first, because it says more.
    if (entry.timeout && session.testInfo.timeout > 0) test.setTimeout(session.testInfo.timeout + entry.timeout);
    const run = async () => {
      await runAlone(session.body);
      if (session.body.cutOff && !session.body.failure && wasStruck(session.app)) {
        await session.relaunch();
        await runAlone(session.body);
      }
      await session.conclude();
    };
    await (debugged?.runnerStep("Run the test's body", run) ?? run());
  });
}

function declareByHand(entry: SuiteTest, socket: string): void {
  const test = suiteTestType(entry.id, { defaults: { headed: true } });
  declareAt(entry.place, test, reportTitle(entry), detailsOf("manual", entry), async () => {
    test.setTimeout(0);
    await playByHand(sessionOf(test.info()), socket);
  });
}

function declareUnscripted(entry: SuiteTest): void {
  const annotation = { type: strict ? NEEDS_SCRIPT : "skip", description: NEEDS_SCRIPT };
  declareAt(entry.place, playwright, reportTitle(entry), detailsOf("manual", entry, { annotation }), () => {
    const fix = `Write automate("${entry.id}", …), or draft it with: electrobun-driver convert ${entry.id}`;
    throw errorAt(entry.place, `This interactive test ${NEEDS_SCRIPT}. ${fix}`);
  });
}

for (const entry of catalog?.tests ?? []) {
  if (terminal) {
    if (entry.interactive) declareByHand(entry, terminal);
  } else if (!withScript.includes(entry.id)) (entry.interactive ? declareUnscripted : declareAutomated)(entry);
}
