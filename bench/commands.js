/** Whole commands, against bare `playwright test` on the same page and browser. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { Cleanup } from "../dist/driver/host/cleanup.js";
import { Child } from "../dist/driver/host/process.js";
import { command, DRIVER, envFor, FLAGS, PLAYWRIGHT, projects } from "./support/commands.js";
import { race } from "./support/race.js";

const ROUNDS = { rounds: 7, warmUp: 1 };
const MANY = 21;
const HEADLESS = "--runtime=headless";

/** From the save to the line that says how many tests passed. The next run's processes start in the `pause` between saves. */
async function rerun({ ours, spec }, pause, cleanup) {
  const watch = new Child(process.execPath, [DRIVER, "test", "--watch", HEADLESS, ...FLAGS], {
    cwd: ours,
    env: envFor(1),
  });
  cleanup.add(() => watch.kill());
  const ran = (onPassed) =>
    new Promise((resolve, reject) => {
      let passed = false;
      watch.exited.then(() => reject(new Error(`The watch has ended.${watch.tail()}`)));
      watch.onLine = (line) => {
        if (line.includes("1 passed")) passed = onPassed() ?? true;
        if (!line.startsWith("Waiting")) return;
        if (passed) resolve(delay(pause));
        else reject(new Error(`The rerun did not pass.${watch.tail()}`));
      };
    });
  await ran(() => {});
  return ({ stop }) => {
    writeFileSync(join(ours, "e2e/click.spec.js"), `${spec}// ${Math.random()}\n`);
    return ran(stop);
  };
}

export default async function commands() {
  const cleanup = new Cleanup();
  try {
    const made = await projects(cleanup);
    const ours = (tests) => command(DRIVER, made.ours, tests, {}, [HEADLESS]);
    const bare = (tests) => command(PLAYWRIGHT, made.bare, tests, made.browserEnv);
    const floor = (tests) => command(PLAYWRIGHT, made.bare, tests, made.floorEnv);
    const one = await race(ours(1), bare(1), { ...ROUNDS, floor: floor(1) });
    const many = await race(ours(MANY), bare(MANY), { rounds: 3, warmUp: 0, floor: floor(MANY) });
    const further = (side) => (many[side] - one[side]) / (MANY - 1);
    const peer = "bare playwright test";
    return [
      { work: "one test, from the command's start", peer, target: 1.15, ...one },
      {
        work: "each further test with a fresh app",
        peer,
        target: 1.25,
        ours: further("ours"),
        theirs: further("theirs"),
        floor: further("floor"),
      },
      {
        work: "a rerun after a saved spec",
        peer,
        target: 0.4,
        ...(await race(await rerun(made, 2 * one.ours, cleanup), bare(1), ROUNDS)),
      },
    ];
  } finally {
    await cleanup.run();
  }
}
