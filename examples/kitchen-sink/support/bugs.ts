/** Electrobun's known bugs. Each is excused in the versions that have it, at one step, for one kind of failure. */
import { stripVTControlCharacters } from "node:util";
import type { App } from "electrobun-driver";
import { automate, expect, test } from "electrobun-driver/test";

type Renderer = App["info"]["picturesAs"];

export interface Bug {
  what: string;
  /** The releases in which it was seen. A newer one fails until it is added here. */
  versions: string[];
  /** What draws the pages, on Linux. By default it shows everywhere. */
  on?: Renderer | Renderer[];
}

export function has(app: App, { versions, on }: Bug): boolean {
  const isThere = !on || (process.platform === "linux" && [on].flat().includes(app.info.picturesAs));
  return isThere && versions.includes(app.info.electrobunVersion);
}

const gone = ({ what }: Bug) => new Error(`This upstream bug no longer shows, so take its mark away: ${what}`);

function note({ what }: Bug): void {
  test.info().annotations.push({ type: "note", description: `Upstream bug: ${what}` });
}

/**
 * Runs a step that holds on a correct Electrobun. Where the bug is known, the step has to fail with a message that
 * matches `says`, and the script goes on. Returns whether the bug struck.
 */
export async function despite(app: App, bug: Bug, says: RegExp, step: () => unknown): Promise<boolean> {
  try {
    await step();
  } catch (error) {
    if (!has(app, bug) || !says.test(stripVTControlCharacters((error as Error).message))) throw error;
    note(bug);
    return true;
  }
  if (has(app, bug)) throw gone(bug);
  return false;
}

const CRASH: Bug = { what: "closing a transparent window can crash the app.", versions: ["1.18.1"], on: "cef" };

/**
 * For a script's last step. The library's crash is a use of freed memory, which does not strike every time. It comes
 * after the app has heard that a window closed, so a crash on the way to that is not excused.
 */
export async function closingTransparentWindows(app: App, step: () => Promise<unknown>): Promise<void> {
  const since = Date.now();
  const excuse = ({ message }: Error) => {
    const closed = app.timeline().some(({ time, text }) => time >= since && /^Window \d+: close$/.test(text));
    if (!has(app, CRASH) || !closed || !/was ended by SIG(SEGV|ABRT|TRAP|BUS)/.test(message)) return;
    note(CRASH);
    test.fail(true, CRASH.what);
  };
  app.once("error", excuse);
  // A step that fails by itself has its windows closed next, and a crash then must not hide that.
  await step().catch((error) => {
    app.off("error", excuse);
    throw error;
  });
}

/** Runs an automated test whose own check fails for a known bug, with a message that matches `says`. */
export function automatedDespite(name: string, bug: Bug, says: RegExp): void {
  test.describe(() => {
    let launched: App | undefined;
    const before = ({ app }: { app: App }) => (launched = app);
    automate(name, { before }, async ({ app, person }) => {
      await person.waitForEnd();
      expect(app.errors()).toEqual([]);
    });
    test.afterEach(() => {
      const info = test.info();
      if (!launched || !has(launched, bug)) return;
      if (info.errors.length === 0) throw gone(bug);
      if (launched.errors().length > 0 || !info.errors.every(({ message = "" }) => says.test(message))) return;
      // A failure is all that Playwright can expect, so it is marked only now, when it is known to be this one.
      note(bug);
      test.fail(true, bug.what);
    });
  });
}
