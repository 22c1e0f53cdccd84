import { setTimeout as delay } from "node:timers/promises";
import type { Layered } from "../pages/layers.ts";
import { within } from "../utils/clock.ts";
import { messageOf, TimeoutError } from "../utils/errors.ts";
import { Camera } from "./camera.ts";
import { NotReady } from "./not-ready.ts";
import type { ScreenshotOptions, Target } from "./options.ts";
import type { Shot } from "./shot.ts";

const DEFAULT_TIMEOUT_MS = 30_000;
/** A page does not announce that it has stopped changing, so it is looked at again after these pauses. */
const PAUSES_MS = [50, 50, 100, 100, 250];
/** A shot that is under way when the time is up may still finish, so that a slow machine gets a verdict. */
const GRACE_MS = 5_000;
/** What Playwright says when a page navigates, or a tag or an iframe goes away, in the middle of a shot. */
const PASSING = /context was destroyed|detached|has been closed|not attached|Unable to capture|Cannot find context/i;

/**
 * Hands shots of `target` to `isDone` until it says yes, or the time is up: the result tells which. Throws if at the end
 * there is nothing to take a picture of.
 */
export async function watch(
  app: Layered,
  target: Target,
  options: ScreenshotOptions,
  isDone: (shot: Shot) => Promise<boolean>,
): Promise<boolean> {
  const { timeout = DEFAULT_TIMEOUT_MS } = options;
  const deadline = timeout ? performance.now() + timeout : Infinity;
  const noPicture = (cause: string) => new TimeoutError(`No picture within ${timeout} ms: ${cause}.`);
  const camera = new Camera(app, target, options);
  const silent = () => noPicture(camera.awaited);
  let inARow = 0;
  try {
    for (let round = 0; ; round++) {
      const limit = Math.max(deadline - performance.now(), 0) + (options.steady === false ? 0 : GRACE_MS);
      const shot = await within(timeout ? limit : Infinity, camera.shoot(), silent).catch((error) =>
        obstacle(error, camera),
      );
      if (typeof shot !== "string" && (await isDone(shot))) return true;
      inARow = typeof shot === "string" ? 0 : inARow + 1;
      // One shot cannot tell whether the window is steady, so it always gets a second.
      if (performance.now() >= deadline && inARow !== 1) {
        if (typeof shot === "string") throw noPicture(shot);
        return false;
      }
      await delay(PAUSES_MS[round] ?? PAUSES_MS.at(-1));
    }
  } finally {
    await within(1000, camera.close(), silent).catch(() => {});
  }
}

/** Words for an error that looking again may cure. Throws any other. */
function obstacle(error: unknown, camera: Camera): string {
  if (camera.isTargetClosed) throw new Error("No picture: the window or webview has closed.", { cause: error });
  if (error instanceof NotReady || PASSING.test(messageOf(error))) return messageOf(error).split("\n")[0] as string;
  throw error;
}
