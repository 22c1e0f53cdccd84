/** Brings a body to its end. */
import type { Verdict } from "../app/index.ts";
import type { Body } from "./body.ts";

/** How long a body that takes verdicts may be busy before it is taken to wait for its windows to close. */
const PATIENCE_MS = 5000;

const stopped = (body: Body) => () => body.over || body.waitsFor === "verdict";

async function within(body: Body, timeout: number | undefined, since: string): Promise<void> {
  if (await body.until(stopped(body), timeout)) return;
  throw body.error(`The test did not end within its timeout of ${timeout} ms${since}.`, "TimeoutError");
}

/** Waits until the body asks for a verdict or is over. Many bodies get there only when their window closes. */
async function reachVerdict(body: Body): Promise<void> {
  const { interactive, takesVerdict, timeout } = body.test;
  if (interactive && !(await body.until(stopped(body), takesVerdict ? PATIENCE_MS : 0))) await body.closeWindows();
  await within(body, timeout, " after the person's part");
}

/**
 * Ends the person's part: gives the verdict if the body asks for one, and closes its windows if it does not. Afterwards
 * the body is over, or waits for another verdict.
 */
export async function giveVerdict(body: Body, verdict: Verdict): Promise<void> {
  await reachVerdict(body);
  if (body.over) return;
  await body.answer(verdict);
  await reachVerdict(body);
}

/** Gives `fail` to a body that waits for it. The test has failed whatever the body makes of that, so little time is spent. */
export async function giveFail(body: Body, notes: string): Promise<void> {
  if (body.over || body.waitsFor !== "verdict") return;
  await Promise.race([body.answer({ action: "fail", notes }), body.until(() => body.over, PATIENCE_MS)]);
  await body.until(() => body.ended || body.cutOff || body.waitsFor === "verdict", PATIENCE_MS);
}

/** Runs a body that needs nobody. */
export async function runAlone(body: Body): Promise<void> {
  await body.start();
  await within(body, body.test.timeout, "");
  if (body.askedForVerdict) throw body.error("The test asks for a verdict, but is not marked interactive: true.");
}

/** Throws unless the body has passed or was skipped. Returns the reason for a skip. */
export async function conclude(body: Body, { quits = false } = {}): Promise<string | undefined> {
  if (!body.failure && body.skipped === undefined) await body.outlast();
  if (!body.failure) await body.catchUp();
  if (body.failure) throw body.failure;
  if (body.skipped !== undefined) return body.skipped;
  if (body.ended || (body.cutOff && quits)) return undefined;
  if (!body.cutOff) {
    throw body.error(
      "The test waits for one more verdict than it was given. A script gives each but the last with person.pass().",
    );
  }
  throw body.error("The app exited before the test ended. A script that means to quit it has to say { quits: true }.");
}
