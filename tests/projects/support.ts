import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test as base, mergeTests } from "@playwright/test";
import { test as withApps } from "electrobun-driver/test";
import { findBun } from "../../dist/driver/host/bun.js";
import { withEnv } from "../native/support.ts";
import { makeApp, scratch, writeFiles } from "../support/apps.ts";

export const read = (...path: string[]) => readFileSync(join(...path), "utf8");

/** Enough of a devkit to build with, though not to run. */
export function devkitFiles(version = "2.0.1") {
  const exports = { "./bun": "./api/sdks/main/index.ts", "./main": "./api/sdks/main/index.ts" };
  return {
    ".hutch/devkit/package.json": JSON.stringify({ version, exports }),
    ".hutch/devkit/api/sdks/main/index.ts": "export class BrowserWindow {}",
    ".hutch/devkit/api/sdks/main/proc/native.ts": "export const ffi = {};",
    ".hutch/devkit/api/shared/bun-version.ts": 'export const BUN_VERSION = "1.3.13";',
  };
}

export const makeApp2 = (files = {}, config = {}) => makeApp({ ...devkitFiles(), ...files }, config);

export function writeProgram(folder: string, name: string, script: string) {
  writeFiles(folder, { [name]: `#!/bin/sh\n${script}\n` });
  chmodSync(join(folder, name), 0o755);
}

/** A command that does `work` in Node, and how often it has run. */
export function counted(work = "") {
  const folder = scratch("counter");
  const tally = join(folder, "tally");
  writeFiles(folder, {
    "run.cjs": `const fs = require("fs"); fs.appendFileSync(${JSON.stringify(tally)}, "|"); ${work}`,
  });
  return { command: `node "${join(folder, "run.cjs")}"`, runs: () => (existsSync(tally) ? read(tally).length : 0) };
}

/** For projects that bring their own SDK: nothing of this machine or run stands in for it, and no other Bun is fetched. */
export const test = base.extend<{ ownSdk: undefined }>({
  ownSdk: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
    async ({}, use) => {
      const none = { ELECTROBUN_DEVKIT: undefined, ELECTROBUN_RUNTIME: undefined, ELECTROBUN_BUNDLE: undefined };
      const own = { ELECTROBUN_DRIVER_BUN: await findBun("1.3.13"), HUTCH_HOME: scratch("hutch") };
      await withEnv({ ...none, ...own }, () => use(undefined));
    },
    { auto: true },
  ],
});

/** The same, with `launch`. */
export const launching = mergeTests(test, withApps);
