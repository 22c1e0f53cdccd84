import type { Verdict } from "../app/index.ts";
import { giveVerdict } from "../catalog/verdict.ts";
import { watchAssertions } from "./assertions.ts";
import type { Session } from "./session.ts";

/** What a script can do in the person's place, apart from using the app. */
export interface Person {
  /** 1, and one more after each retest. */
  readonly attempt: number;
  /** The steps that the test shows to a person. */
  instructions(): Promise<string[]>;
  /** What the test's body has logged so far. */
  log(): Promise<string[]>;
  /** Waits until the body has ended by itself. */
  waitForEnd(): Promise<void>;
  /** Gives `pass` now, to a body that asks for several verdicts. The end of the script gives the last one. */
  pass(notes?: string): Promise<void>;
  /** Ends the script with the verdict `fail`. */
  fail(notes: string): never;
  /** Ends the script with the verdict `retest`: the test and the script run again. */
  retest(notes?: string): never;
}

/** Runs `script` as the person, and returns its verdict. */
export async function asPerson(
  session: Session,
  attempt: number,
  script: (person: Person) => unknown,
): Promise<Verdict> {
  const { body, testInfo } = session;
  const checkAssertions = watchAssertions(testInfo);
  // Kept here as well as thrown, so that a script's own catch cannot lose them.
  let failure: Error | undefined;
  let retest: Verdict | undefined;
  let passed = false;

  const person: Person = {
    attempt,
    async instructions() {
      await body.start();
      const givesThemLater = /showInstructions|waitForUserAction/.test(body.test.raw.run ?? "");
      if (givesThemLater) await body.until(() => body.over || body.instructions.length > 0);
      await body.catchUp();
      return [...body.instructions];
    },
    async log() {
      await body.catchUp();
      return body.log.map(({ text }) => text);
    },
    async waitForEnd() {
      await body.until(() => body.over || body.waitsFor === "verdict");
      if (!body.over) throw new Error("The test's body cannot end: it waits for the verdict.");
    },
    async pass(notes = "") {
      checkAssertions();
      await giveVerdict(body, { action: "pass", notes });
      passed = true;
    },
    fail(notes) {
      failure = new Error(notes);
      throw failure;
    },
    retest(notes = "") {
      retest = { action: "retest", notes };
      throw new Error("The script asked for a retest.");
    },
  };

  try {
    // The script comes first, so that listeners on its first lines hear what follows Start.
    await Promise.all([script(person), body.start()]);
  } catch (error) {
    if (!retest) throw error;
  }
  if (failure) throw failure;
  if (retest) return retest;
  if (!(passed && body.over)) checkAssertions();
  return { action: "pass", notes: "" };
}
