/** `validate --live`: opens each playground through its test, and looks for its `uiSelectors`. */
import type { Page } from "playwright-core";
import { electrobun } from "../../../driver/index.ts";
import { keepWarm, messageOf } from "../../../driver/internal.ts";
import { Body } from "../catalog/body.ts";
import { unmetCaveats } from "../catalog/caveats.ts";
import type { SuiteTest } from "../catalog/dialects.ts";
import type { Target } from "../catalog/target.ts";
import type { Problem } from "./problem.ts";

const APPEAR_MS = 5000;

export interface LiveResult {
  problems: Problem[];
  /** Why some tests' selectors were not looked for. */
  notChecked: string[];
}

async function faultOf(page: Page, selector: string): Promise<string | undefined> {
  try {
    await page.locator(selector).first().waitFor({ state: "attached", timeout: APPEAR_MS });
    return undefined;
  } catch (error) {
    if ((error as Error).name !== "TimeoutError") return `cannot be used: ${messageOf(error).split("\n")[0]}`;
    const hasTag = selector.includes("#") && (await page.locator("electrobun-webview").count()) > 0;
    return `matches nothing in its playground.${hasTag ? " Electrobun replaces the id of a webview tag." : ""}`;
  }
}

async function checkTest(test: SuiteTest, target: Target, { problems, notChecked }: LiveResult): Promise<void> {
  const report = (fault: string) => problems.push({ ...test.place, message: `"${test.id}": ${fault}` });
  const app = await electrobun.launch(target.launch);
  const body = new Body(app, test);
  try {
    const [unmet] = unmetCaveats(test.platformCaveats, { platform: process.platform, ...app.info });
    if (unmet) return void notChecked.push(`"${test.id}" needs ${unmet.needs}.`);
    const page = await body.playground();
    await body.start();
    const faults = await Promise.all(test.uiSelectors.map((selector) => faultOf(page, selector)));
    for (const [index, fault] of faults.entries())
      if (fault) report(`the uiSelector ${test.uiSelectors[index]} ${fault}`);
  } catch (error) {
    if (body.skipped !== undefined) notChecked.push(`"${test.id}" skips: ${body.skipped}`);
    else report(`its playground did not open. ${messageOf(error).split("\n")[0]}`);
  } finally {
    await app.close();
  }
}

export async function checkLive(tests: SuiteTest[], target: Target): Promise<LiveResult> {
  const result: LiveResult = { problems: [], notChecked: [] };
  const release = keepWarm();
  try {
    for (const test of tests) if (test.uiSelectors.length > 0) await checkTest(test, target, result);
  } finally {
    await release();
  }
  return result;
}
