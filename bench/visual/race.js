import { setTimeout as delay } from "node:timers/promises";

const WARM_UP = 3;
const ROUNDS = 31;
const FRAME_MS = 1000 / 60;

/** Runs the two in turn, and gives the median milliseconds of each. */
export async function race(ours, theirs) {
  const times = { ours: [], theirs: [] };
  for (let round = -WARM_UP; round < ROUNDS; round++) {
    for (const [side, work] of Object.entries({ ours, theirs })) {
      // Otherwise each would always start at the point of the browser's frame where the other ends.
      await delay(Math.random() * FRAME_MS * 2);
      const start = performance.now();
      await work();
      if (round >= 0) times[side].push(performance.now() - start);
    }
  }
  const median = (list) => list.sort((a, b) => a - b)[list.length >> 1];
  return { ours: median(times.ours), theirs: median(times.theirs) };
}
