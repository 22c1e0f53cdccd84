// Each part of the contract is broken in a copy of Playwright.
import { execFile } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "@playwright/test";
import { core } from "../../dist/driver/playwright/contract.js";
import { runner } from "../../dist/src/playwright/contract.js";
import { makeApp, ROOT, userEnv, writeFiles } from "../support/apps.ts";

type Change = [from: string | RegExp, to: string];

/** As a release would: the name changes wherever Playwright has it, so Playwright itself goes on working. */
const renamed = (name: string): Change => [new RegExp(`${name}\\b`, "g"), `${name}Now`];

const BREAKS: Record<string, Change> = {
  quiet: renamed("_wrapApiCall"),
  use: renamed("runBeforeCreateBrowserContext"),
  traces: renamed("runAfterCreateBrowserContext"),
  live: renamed("_precreatedTracesDir"),
  options: renamed("updateUserAgent"),
  reach: renamed("onBeforeInputAction"),
  pulse: renamed("nonStallingRawEvaluateInExistingMainContext"),
  url: ["this.document.location.href;", "this.document.URL;"],
  routes: renamed("_routes"),
  storage: renamed("visitOrigins"),
  devices: renamed("_raw"),
  renderer: renamed("_didCrash"),
  boxes: renamed("getFrameElement"),
  film: renamed("onScreencastFrame"),
  dialogs: renamed("_onBridgeDialog"),
  events: renamed("__pwTrustedSynthetic"),
  bridge: ["{ expression: saveGlobalsSnapshotSource,", '{ expression: saveGlobalsSnapshotSource + ";0",'],
  policy: renamed("functionText"),
  config: renamed("setTransformConfig"),
  runner: renamed("loadConfigFromFile"),
  place: ["line: frame.getLineNumber()", "line: 1"],
  steps: renamed("_stepMap"),
  launch: renamed("_defaultLaunchOptions"),
  crash: renamed("maybeGenerateNextTraceRecordingPath"),
  stepping: renamed("_setIgnoreTimeouts"),
  baseline: renamed("shouldNotRetryTest"),
};

let app: string;
const originals = new Map<string, string>();

test.describe.configure({ mode: "default", timeout: 180_000 });

test.beforeAll(() => {
  app = makeApp();
  const modules = join(app, "node_modules");
  rmSync(modules);
  symlinkSync(join(ROOT, "node_modules"), join(dirname(app), "node_modules"), "junction");
  for (const name of ["playwright", "playwright-core", "@playwright/test"])
    cpSync(join(ROOT, "node_modules", name), join(modules, name), { recursive: true });
  for (const name of ["package.json", "bin", "dist"])
    cpSync(join(ROOT, name), join(modules, "electrobun-driver", name), { recursive: true });
  const own = readdirSync(join(modules, "playwright/lib"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".js") && !name.includes("Bundle"))
    .map((name) => `playwright/lib/${name}`);
  for (const name of [...own, "playwright-core/lib/coreBundle.js", "playwright-core/package.json"])
    originals.set(join(modules, name), readFileSync(join(modules, name), "utf8"));
});

function change(...changes: Change[]): void {
  for (const [from] of changes)
    expect(
      [...originals.values()].some((text) => text.replaceAll(from, "") !== text),
      `Playwright has ${from}`,
    ).toBe(true);
  for (const [file, text] of originals)
    writeFileSync(
      file,
      changes.reduce((changed, [from, to]) => changed.replaceAll(from, to), text),
    );
}

function node(args: string[], env = {}): Promise<{ code: unknown; output: string }> {
  const options = { cwd: app, env: userEnv({ ELECTROBUN_RUNTIME: "headless", ELECTROBUN_BUNDLE: "", ...env }) };
  return new Promise((resolve) =>
    execFile(process.execPath, args, options, (error, out, err) =>
      resolve({ code: error?.code ?? 0, output: out + err }),
    ),
  );
}

const command = (args: string[], env = {}) =>
  node(["node_modules/electrobun-driver/bin/electrobun-driver.js", ...args], env);

/** Each part is in one group, so each is seen to hold while others are broken. Without `config` there is no `runner`. */
const third = (names: string[], rest: number) => names.filter((_, index) => index % 3 === rest);
const GROUPS = [
  ...[0, 1, 2].map((rest) => ["driver", "core", core, third(core.names, rest)] as const),
  ["src", "runner", runner, ["config", "runner", ...third(runner.names.slice(2), 0)]] as const,
  ["src", "runner", runner, ["runner", ...third(runner.names.slice(2), 1)]] as const,
  ["src", "runner", runner, third(runner.names.slice(2), 2)] as const,
];

for (const [half, name, contract, parts] of GROUPS) {
  test(`a change to ${parts.join(", ")} takes out those parts and no other`, { tag: "@slow" }, async () => {
    change(...parts.map((part) => BREAKS[part]));
    const script = `import { ${name} as contract } from "./node_modules/electrobun-driver/dist/${half}/playwright/contract.js";
      contract.probe();
      for (const part of contract.names)
        try { contract.needs(part); } catch ({ message }) { console.log(message); }`;
    const { output } = await node(["--input-type=module", "--eval", script]);
    const said = (part: string) =>
      expect.stringContaining(`The driver cannot ${contract.parts[part].does} with Playwright ${core.version}.`);
    expect(output.trim().split("\n")).toEqual(parts.map(said));
  });
}

test("names that the bundler makes up mean nothing, and a newer Playwright gets one note", {
  tag: "@slow",
}, async () => {
  change(
    [/\b(progress|params|expression|injected)(\d)\b/g, "$1_$2"],
    [`"version": "${core.version}"`, '"version": "1.999.0"'],
  );
  const spec = `import { expect, test } from "electrobun-driver/test";
    for (const connect of ["auto", "bridge"]) test(connect, async ({ launch }) => {
      const page = await (await launch({ connect })).firstWindow();
      await page.getByRole("heading").click();
      await expect(page).toHaveURL("views://main/index.html");
    });`;
  writeFiles(app, { "e2e/a.spec.ts": spec });
  const { code, output } = await command(["test", "--workers=1"]);
  expect(code, output).toBe(0);
  expect(output.match(/Playwright 1\.999\.0 is newer than/g)).toHaveLength(1);
  expect(output).not.toContain("cannot");
});

test("a run goes on without the parts that it can, and says what it has lost", { tag: "@slow" }, async () => {
  const needed = ["config", "runner", "place"];
  change(...Object.entries(BREAKS).flatMap(([part, broken]) => (needed.includes(part) ? [] : [broken])));
  const spec = `import { expect, test } from "electrobun-driver/test";
    test("goes on", async ({ app, page, launch }) => {
      await page.getByRole("heading").click();
      expect(app.notes().join()).toContain("cannot check that a person could give an input");
      await expect(page.context().storageState()).rejects.toThrow("cannot save or load the storage");
      await expect(launch({ connect: "bridge" })).rejects.toThrow("cannot reach a webview through the bridge");
      const kept = { userDataDir: test.info().outputPath("home"), contextOptions: { userAgent: "A" } };
      await expect(launch(kept)).rejects.toThrow("cannot apply context options");
    });`;
  writeFiles(app, { "e2e/a.spec.ts": spec });
  const run = await command(["test", "--workers=1"]);
  expect(run.code, run.output).toBe(0);
  expect(run.output).toContain("The driver cannot");
  const { code, output } = await command(["doctor", "--upstream"]);
  expect(output).toMatch(/^gap +Playwright +The driver cannot tell whether a page responds/m);
  expect(output).toMatch(/^ok +Playwright +config: can load a config/m);
  expect(code).toBe(1);
});
