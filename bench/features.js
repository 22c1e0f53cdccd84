/** What an option costs: a run of a few tests with it, against the same run without it. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Cleanup } from "../dist/driver/host/cleanup.js";
import { command, DRIVER, projects } from "./support/commands.js";
import { race } from "./support/race.js";

const TESTS = 5;
const ROUNDS = { rounds: 3, warmUp: 0 };

const FEATURES = [
  { name: "--coverage", runtime: "headless", flags: ["--coverage"] },
  { name: "the bridge", runtime: "native", use: { electrobun: { connect: "bridge" } } },
  { name: 'desktop: "real"', runtime: "native", use: { electrobun: { desktop: "real" } } },
];

export default async function features() {
  const hasBundle = Boolean(process.env.ELECTROBUN_BUNDLE);
  if (!hasBundle) console.log('The bridge and desktop: "real": not run. They need ELECTROBUN_BUNDLE.');
  const cleanup = new Cleanup();
  try {
    const { ours } = await projects(cleanup);
    const tests = (name, { runtime, use = {}, flags = [] }) => {
      const config = join(ours, `${name}.config.js`);
      writeFileSync(config, `export default ${JSON.stringify({ testDir: "e2e", use })};`);
      return command(DRIVER, ours, TESTS, {}, [`--config=${config}`, `--runtime=${runtime}`, ...flags]);
    };
    const rows = [];
    for (const feature of FEATURES.filter(({ runtime }) => hasBundle || runtime === "headless")) {
      const { name, runtime } = feature;
      const times = await race(tests("with", feature), tests("without", { runtime }), ROUNDS);
      rows.push({ work: `${TESTS} tests with ${name}, ${runtime}`, peer: "the same without it", ...times });
    }
    return rows;
  } finally {
    await cleanup.run();
  }
}
