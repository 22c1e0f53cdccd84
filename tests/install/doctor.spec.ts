import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { cli, makeApp, scratch } from "../support/apps.ts";

const HEADLESS = { ELECTROBUN_RUNTIME: "", ELECTROBUN_BUNDLE: "", ELECTROBUN_DEVKIT: "" };

const doctor = (cwd: string, env = {}, ...args: string[]) =>
  cli(["doctor", ...args], { cwd, env: { ...HEADLESS, ...env } });

test("doctor passes a project that runs, and only notes that it has no native build", async () => {
  const { code, output } = await doctor(makeApp());
  for (const line of [/^ok +Electrobun +1\.18\.1/m, /^ok +Bun +1\.3\.13/m, /^ok +Build/m, /^ok +Start/m])
    expect(output).toMatch(line);
  expect(output).toMatch(/^note +Native build .*"electrobun build"/m);
  expect(code).toBe(0);
});

test("doctor reports all that stops a run at once, each with its fix", async () => {
  const cwd = makeApp();
  rmSync(join(cwd, "node_modules"));
  const { code, output } = await doctor(cwd, { ELECTROBUN_DRIVER_BROWSER: "no-such-browser" });
  expect(output).toMatch(/^FAIL +Electrobun .*Install the project's dependencies/m);
  expect(output).toMatch(/^FAIL +Browser .*no-such-browser.*Install Chrome/m);
  expect(code).toBe(2);
});

for (const [what, files, env, line] of [
  ["a Bun that is not there", {}, { ELECTROBUN_DRIVER_BUN: "no-such-bun" }, /^FAIL +Bun .*no-such-bun/m],
  ["source that does not build", { "src/bun/index.ts": 'import "./gone";' }, {}, /^FAIL +Build .*gone/ms],
  ["an app that does not start", { "src/bun/index.ts": 'throw new Error("No key");' }, {}, /^FAIL +Start .*No key/ms],
] as const) {
  test(`doctor fails ${what}`, async () => {
    const { code, output } = await doctor(makeApp(files), env);
    expect([code, output]).toEqual([2, expect.stringMatching(line)]);
  });
}

test("a missing display stops a native run, and a missing browser does not", async () => {
  test.skip(process.platform !== "linux", "Other system: only Linux can lack a display.");
  const env = { PATH: scratch(), DISPLAY: "", ELECTROBUN_DRIVER_BROWSER: "no-such-browser" };
  const cwd = makeApp();
  const native = await doctor(cwd, env, "--runtime", "native");
  expect(native.output).toMatch(/^FAIL +Display .*apt-get install xvfb/m);
  expect(native.output).toMatch(/^note +Browser/m);
  expect(native.code).toBe(2);
  expect((await doctor(cwd, env)).output).toMatch(/^note +Display/m);
});
