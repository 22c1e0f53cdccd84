import { setTimeout as delay } from "node:timers/promises";

const FRAME_MS = 1000 / 60;

/**
 * Runs the two in turn, and gives the median milliseconds of each. Work whose set-up or clean-up must not count calls
 * the `start` or `stop` that it is given. `floor` is a third: the part of our work that nothing could save.
 */
export async function race(ours, theirs, { rounds = 31, warmUp = 3, floor } = {}) {
  if (process.env.BENCH_ONCE) [rounds, warmUp] = [1, 0];
  const times = { ours: [], theirs: [], floor: [] };
  for (let round = -warmUp; round < rounds; round++) {
    for (const [side, work] of Object.entries({ ours, theirs, ...(floor && { floor }) })) {
      // Otherwise each would always start at the point of the browser's frame where the other ends.
      await delay(Math.random() * FRAME_MS * 2);
      let start = performance.now();
      let end;
      await work({
        start: () => (start = performance.now()),
        stop: () => (end = performance.now()),
      });
      if (round >= 0) times[side].push((end ?? performance.now()) - start);
    }
  }
  const median = (list) => list.sort((a, b) => a - b)[list.length >> 1];
  return { ours: median(times.ours), theirs: median(times.theirs), floor: median(times.floor) };
}
