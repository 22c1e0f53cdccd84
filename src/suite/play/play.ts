/** Runs a body with someone in the person's part: a script, or a person. */
import { stripVTControlCharacters } from "node:util";
import { messageOf } from "../../../driver/internal.ts";
import { MARKS } from "../../plan/marks.ts";
import { debugged } from "../../test/debug/seam.ts";
import { attachPictures } from "../../test/evidence.ts";
import type { Verdict } from "../app/index.ts";
import { giveFail, giveVerdict } from "../catalog/verdict.ts";
import type { Session } from "./session.ts";

export interface Part {
  /** Starts the body, does what the instructions say and returns the verdict. A throw is the verdict `fail`. */
  perform(attempt: number): Promise<Verdict>;
  maxAttempts: number;
  /** Whether the app's exit is a proper end for the body. */
  quits?: boolean;
}

/** The person's verdict, or nothing if the body has settled the matter first. */
async function verdictOf(session: Session, part: Part, attempt: number): Promise<Verdict | undefined> {
  const { body, app, testInfo } = session;
  const settled = body.until(
    () => body.failure !== undefined || body.skipped !== undefined || (body.cutOff && !part.quits),
  );
  try {
    return await Promise.race([part.perform(attempt), settled.then(() => undefined)]);
  } catch (error) {
    // A body that fails often closes its window, and the script's error is only the echo.
    await Promise.race([body.catchUp(), body.until(() => false, 1000)]);
    if (body.failure) throw body.failure;
    // The body may close its window when it hears the verdict, before the report's pictures are taken.
    if (testInfo.expectedStatus !== "skipped") await attachPictures(app, testInfo);
    await debugged?.stopOnFailure(error);
    await giveFail(body, stripVTControlCharacters(messageOf(error)));
    throw error;
  }
}

export async function play(session: Session, part: Part): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    const { body, testInfo } = session;
    const verdict = await verdictOf(session, part, attempt);
    if (verdict?.notes || verdict?.action === "retest") {
      testInfo.annotations.push({
        type: MARKS.verdict,
        description: [verdict.action, verdict.notes].filter(Boolean).join(": "),
      });
    }
    if (verdict?.action !== "retest") {
      if (!verdict) return session.conclude(part);
      const end = () => giveVerdict(body, verdict).then(() => session.conclude(part));
      return debugged?.runnerStep(`Give the verdict: ${verdict.action}`, end) ?? end();
    }
    if (attempt >= part.maxAttempts)
      throw new Error(`The verdict was retest ${attempt} times in a row. ${verdict.notes}`.trim());
    await body.catchUp();
    if (body.failure || body.cutOff) return session.conclude();
    // Bodies answer a retest by returning, by throwing or by going round again. Only the last keeps its run.
    await giveVerdict(body, verdict);
    if (body.over) {
      await body.closeWindows();
      session.renew();
    }
  }
}
