/**
 * The automated tests of Electrobun's Kitchen Sink: `electrobun-driver test` on headless, from start to exit, against
 * the Kitchen Sink's own runner on the real library, from its first test to its last. Some tests load public sites, so
 * give the run loopback as its only network.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { electrobun } from "electrobun-driver";

const COMMAND = fileURLToPath(new URL("../bin/electrobun-driver.js", import.meta.url));

async function ownRunner(kitchen, bundle) {
  const app = await electrobun.launch({ app: kitchen, runtime: "native", bundle, env: { AUTO_RUN: "1" } });
  try {
    const passed = [];
    let start;
    let name;
    await new Promise((done, fail) => {
      app.on("close", () => fail(new Error("The Kitchen Sink exited before its runner had finished.")));
      app.on("console", (message) => {
        const line = stripVTControlCharacters(message.text()).trim();
        if (line.startsWith("Running: ")) [start, name] = [start ?? performance.now(), line.slice("Running: ".length)];
        else if (line.startsWith("✓ PASSED")) passed.push(name);
        else if (line.startsWith("Auto-run complete")) done();
      });
    });
    return { time: performance.now() - start, passed };
  } finally {
    await app.close();
  }
}

async function driver(kitchen) {
  const folder = mkdtempSync(join(tmpdir(), "kitchen-sink-"));
  try {
    const report = join(folder, "report.json");
    const flags = ["--runtime=headless", "--grep=@automated", "--reporter=json", `--output=${join(folder, "out")}`];
    // Without the name of this run, so that the command pays for its own build.
    const { ELECTROBUN_BUNDLE, ELECTROBUN_DRIVER_RUN, ...inherited } = process.env;
    const env = { ...inherited, PLAYWRIGHT_JSON_OUTPUT_FILE: report };
    const start = performance.now();
    await once(spawn(process.execPath, [COMMAND, "test", ...flags], { cwd: kitchen, env, stdio: "ignore" }), "exit");
    const time = performance.now() - start;
    const specs = JSON.parse(readFileSync(report, "utf8")).suites.flatMap((suite) => suite.specs);
    const passed = specs.filter(({ tests }) => tests[0].results[0].status === "passed").map(({ title }) => title);
    return { time, passed };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export default async function kitchenSink() {
  const { ELECTROBUN_KITCHEN, ELECTROBUN_CHECKOUT, ELECTROBUN_BUNDLE } = process.env;
  const kitchen = ELECTROBUN_KITCHEN || (ELECTROBUN_CHECKOUT && join(ELECTROBUN_CHECKOUT, "kitchen"));
  if (!kitchen || !ELECTROBUN_BUNDLE) {
    console.log(
      "Kitchen Sink: not run. It needs ELECTROBUN_KITCHEN (the kitchen/ folder of Electrobun, with its dependencies) " +
        "and ELECTROBUN_BUNDLE (a build with CEF of the same version).",
    );
    return [];
  }
  const theirs = await ownRunner(resolve(kitchen), ELECTROBUN_BUNDLE);
  const ours = await driver(resolve(kitchen));
  // A test that fails early is fast, so the times compare only if nothing is lost.
  const lost = theirs.passed.filter((name) => !ours.passed.some((title) => title.endsWith(`: ${name}`)));
  if (lost.length > 0) throw new Error(`These pass on the real library, but not on headless: ${lost.join("; ")}`);
  return [
    {
      work: `Kitchen Sink, automated tests (${ours.passed.length} passed)`,
      peer: `its own runner (${theirs.passed.length} passed)`,
      ours: ours.time,
      theirs: theirs.time,
      target: 0.2,
    },
  ];
}
