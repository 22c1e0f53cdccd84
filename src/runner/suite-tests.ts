/** The test file for the suite's tests that have no script. Playwright loads it after the user's own files. */
import { test as playwright } from "@playwright/test";
import { test as base } from "../test/fixtures.ts";
import { scripted } from "./automate.ts";
import { declareAt, detailsOf } from "./declare.ts";
import { reportTitle, type SuiteTest } from "./dialects.ts";
import { playByHand } from "./manual.ts";
import { NEEDS_SCRIPT } from "./marks.ts";
import { currentPlan, type Plan } from "./plan.ts";
import { Session } from "./session.ts";
import { errorAt } from "./stack.ts";
import { runAlone } from "./verdict.ts";

const { catalog, strict, terminal } = currentPlan() as Plan;

const test = base.extend<{ openSession(test: SuiteTest): Promise<Session> }>({
  openSession: [
    async ({ launch, electrobun }, use, testInfo) => {
      let session: Session | undefined;
      await use(async ({ id }) => {
        const use = terminal ? { ...electrobun, headed: electrobun?.headed ?? true } : electrobun;
        session = await Session.open(testInfo, { idOrName: id, use, launch: (target) => launch(target.launch) });
        return session;
      });
      await session?.close();
    },
    { box: true },
  ],
});

function declareAutomated(entry: SuiteTest): void {
  declareAt(entry.place, test, reportTitle(entry), detailsOf("automated", entry), async ({ openSession }, testInfo) => {
    // The body's own timeout does not include the launch.
    if (testInfo.timeout > 0) testInfo.setTimeout(testInfo.timeout + (entry.timeout ?? 0));
    const session = await openSession(entry);
    await runAlone(session.body);
    await session.conclude();
  });
}

function declareByHand(entry: SuiteTest, socket: string): void {
  declareAt(entry.place, test, reportTitle(entry), detailsOf("manual", entry), async ({ openSession }, testInfo) => {
    testInfo.setTimeout(0);
    await playByHand(await openSession(entry), socket);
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
  } else if (!scripted.has(entry.id)) (entry.interactive ? declareUnscripted : declareAutomated)(entry);
}
