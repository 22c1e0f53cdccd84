// A copy of the playgrounds, in which tests run with some breaks in place.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const OUTPUT = ["node_modules", "build", "test-results", "playwright-report"];

const specsOf = (suite) => [...(suite.specs ?? []), ...(suite.suites ?? []).flatMap(specsOf)];

export class Trial {
  constructor(root, workers) {
    this.root = root;
    this.project = join(root, "playgrounds");
    this.flags = ["--runtime=headless", `--workers=${workers}`];
    const filter = (path) => !OUTPUT.includes(basename(path));
    for (const name of ["playgrounds", "snapshots"])
      cpSync(join(ROOT, name), join(root, name), { recursive: true, filter });
    symlinkSync(join(ROOT, "node_modules"), join(root, "node_modules"), "junction");
  }

  #driver(args, options) {
    const command = [join(ROOT, "bin/electrobun-driver.js"), ...args, ...this.flags];
    return spawnSync(process.execPath, command, { cwd: this.project, encoding: "utf8", ...options });
  }

  /** Puts `convert`'s drafts and their baselines in place of the playgrounds' own. */
  draft() {
    for (const folder of ["playgrounds/e2e", "snapshots"]) rmSync(join(this.root, folder), { recursive: true });
    if (this.#driver(["convert"], { stdio: "inherit" }).status !== 0) throw new Error("convert has failed.");
  }

  hasSpec(name) {
    return existsSync(join(this.project, `e2e/${name}.spec.ts`));
  }

  /** Each test that has run, by the name of its spec file. None if the run could not start. */
  run(mutants, args) {
    const report = join(this.root, "report.json");
    const originals = mutants.map(({ file }) => readFileSync(join(this.project, file)));
    rmSync(report, { force: true });
    for (const { file, source } of mutants) writeFileSync(join(this.project, file), source);
    const env = { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: report };
    const { stderr } = this.#driver(["test", "--reporter=json", "--retries=0", ...args], { env });
    for (const [index, { file }] of mutants.entries()) writeFileSync(join(this.project, file), originals[index]);

    const specs = existsSync(report) ? specsOf(JSON.parse(readFileSync(report, "utf8"))) : [];
    const firstLine = (text) => stripVTControlCharacters(text).trim().split("\n")[0];
    const tests = specs.map(({ file, tests: [{ status, results }] }) => ({
      name: basename(file, ".spec.ts"),
      skipped: status === "skipped",
      failure: status === "unexpected" ? firstLine(results[0].errors[0].message) : undefined,
    }));
    return { tests, problem: tests.length === 0 ? firstLine(stderr) || "No test ran." : undefined };
  }
}
