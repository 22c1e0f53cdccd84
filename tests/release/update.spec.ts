import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { type App, electrobun } from "electrobun-driver";
import { expect } from "electrobun-driver/test";
import { findBrowser } from "../../dist/driver/host/browser.js";
import { describeApp } from "../../dist/driver/internal.js";
import { runtimeEnv } from "../../dist/src/cli/runtime-env.js";
import { test as base } from "../native/support.ts";
import { cli, makeApp, scratch } from "../support/apps.ts";
import { COMMAND, host, release, type Variant } from "./releases.ts";

const [ONE, TWO] = [{ version: "1.0.0" }, { version: "2.0.0", after: { version: "1.0.0" } }];
const IDENTITY = { name: "Notes", identifier: "dev.electrobun-driver.notes", version: "1.0.0" };
const NEEDS_REAL = "Needs upstream: set ELECTROBUN_RELEASE_COMMAND to a command that builds a release.";

const test = base.extend<{ install(variant: Variant, options?: object): Promise<App> }>({
  install: COMMAND
    ? // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
      async ({}, use) => {
        const apps: App[] = [];
        await use(async (variant, options) => {
          apps.unshift(await electrobun.launch({ app: await release(variant), ...options }));
          return apps[0];
        });
        for (const app of apps) await app.close();
      }
    : ({ launchFake }, use) => use(async (variant, options) => launchFake({ app: await release(variant), ...options })),
});
test.skip(process.platform !== "linux", "Other system: installers run on Linux.");
test.describe.configure({ mode: "default", timeout: COMMAND ? 900_000 : 240_000 });
test.afterEach(() => expect(host.asked.splice(0), "requests to the app's real update host").toEqual([]));

const download = (app: App) =>
  app.evaluate(({ Updater }) => Updater.checkForUpdate().then(Updater.downloadUpdate), undefined, { timeout: 120_000 });

async function update(app: App, variant: Variant, options = {}) {
  await app.updater.serve({ release: await release(variant), ...options });
  await download(app);
  const restarted = app.waitForEvent("restart", { timeout: 60_000 });
  await app.evaluate(({ Updater }) => void setTimeout(Updater.applyUpdate));
  await restarted;
}

const served = (app: App) =>
  app.timeline().flatMap(({ text }) => /^Served .*\.(patch|tar\.zst)$/.exec(text)?.[1] ?? []);
const headingOf = async (app: App) => (await app.firstWindow()).getByRole("heading");

for (const [way, patch, file] of [
  ["a full download", false, "tar.zst"],
  ["a patch", true, "patch"],
] as const) {
  test(`an installed app updates by ${way}, starts once, and keeps its note`, async ({ install }) => {
    test.skip(patch && !COMMAND, NEEDS_REAL);
    const app = await install(ONE);
    await app.evaluate('notes.write("Buy milk")');
    await update(app, TWO, { patch });
    await expect(await headingOf(app)).toHaveText("Notes 2.0.0");
    expect(await app.evaluate("[notes.read(), notes.starts()]")).toEqual(["Buy milk", "1.0.0 2.0.0"]);
    expect([await app.updater.applied(), served(app), app.errors()]).toEqual(["2.0.0", [file], []]);
    expect(await app.updater.statuses()).toContain("no-update");
    await using again = await app.relaunch();
    await expect(await headingOf(again)).toHaveText("Notes 2.0.0");
    await again.close();
    const next = await install(ONE);
    expect(await next.evaluate("[notes.read(), notes.starts()]"), "the next launch is new").toEqual(["", "1.0.0"]);
    expect(existsSync(join(homedir(), ".local/share/dev.electrobun-driver.notes"))).toBe(false);
  });
}

test("an app of 1.x updates to 2.x, and from there again", async ({ install }) => {
  const command = process.env.ELECTROBUN_OLD_RELEASE_COMMAND;
  test.skip(!command || !COMMAND, "Needs upstream: set ELECTROBUN_OLD_RELEASE_COMMAND to a build command of 1.x.");
  const app = await install({ version: "0.9.0", command });
  await app.evaluate('notes.write("Buy milk")');
  await update(app, ONE);
  expect(app.info.electrobunVersion).toMatch(/^2\./);
  await update(app, TWO, { patch: true });
  expect(await app.evaluate("[notes.read(), notes.starts()]")).toEqual(["Buy milk", "0.9.0 1.0.0 2.0.0"]);
  expect(app.errors()).toEqual([]);
});

test("after a download that is cut off or corrupt, the old version still starts", async ({ install }) => {
  const app = await install(ONE);
  for (const fail of ["cut-off", "corrupt"] as const) {
    await app.updater.serve({ release: await release(TWO), fail });
    // 1.x throws when the connection ends, and 2.x gives the status "error".
    await download(app).catch((error) => expect(error.message).toMatch(/socket|connection/i));
    expect(await app.evaluate(({ Updater }) => Boolean(Updater.updateInfo().updateReady))).toBe(false);
  }
  expect(served(app)).toEqual(["tar.zst", "tar.zst"]);
  await using again = await app.relaunch();
  await expect(await headingOf(again)).toHaveText("Notes 1.0.0");
});

test("a made-up update leaves an installed app in place, and closing leaves it as shipped", async ({ install }) => {
  const userDataDir = scratch("home");
  const app = await install(ONE, { userDataDir });
  await app.updater.serve({ version: "9.0.0" });
  await download(app);
  await app.evaluate(({ Updater }) => Updater.applyUpdate());
  expect([await app.updater.applied(), await app.evaluate("notes.starts()")]).toEqual(["9.0.0", "1.0.0"]);
  await app.close();
  const resources = join(userDataDir, ".local/share/dev.electrobun-driver.notes/stable/app/Resources");
  for (const name of ["main.js", "app/bun/index.js"])
    expect(readFileSync(join(resources, name), "utf8")).not.toMatch(/boot\(|Symbol\.for\("electrobun-driver"\)/);
});

for (const [what, broken, cause] of [
  ["lacks a view", { view: false }, /document views:\/\/main\/index\.html is missing/],
  ["crashes as it starts", { first: 'throw new Error("No such table");' }, /restarted itself.*No such table/s],
] as const) {
  test(`an update to a version that ${what} fails with the cause`, async ({ install }) => {
    await expect(update(await install(ONE), { version: "2.0.0", ...broken })).rejects.toThrow(cause);
  });
}

test("data that an app keeps in its own folder is named when an update deletes it", async ({ install }) => {
  const app = await install({ ...ONE, folder: '"../Resources"' });
  await app.evaluate('notes.write("Buy milk")');
  await update(app, TWO);
  expect(app.errors().join()).toMatch(/update to 2\.0\.0 has deleted Resources\/note\.txt, which the app had written/);
});

test("a release whose manifest or checksum is of another build is refused", async ({ install }) => {
  const [app, folder] = [await install(ONE), scratch("artifacts")];
  cpSync(await release(TWO), folder, { recursive: true });
  const manifest = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith("-update.json")),
  );
  const right = JSON.parse(readFileSync(manifest, "utf8"));
  const checksum = { hash: right.hash, tarSha256: "0".repeat(64), tarSize: 1 };
  writeFileSync(manifest.replace("-update", "-checksum"), JSON.stringify(checksum));
  await expect(app.updater.serve({ release: folder })).rejects.toThrow(
    /checksum\.json gives the tarSize 1, and .*\.zst has \d+/,
  );
  writeFileSync(manifest, JSON.stringify({ ...right, hash: "abc" }));
  const cause = new RegExp(`update\\.json gives the hash "abc", and .*\\.zst has "${right.hash}"`);
  await expect(app.updater.serve({ release: folder })).rejects.toThrow(cause);
  expect(await cli(["test", "--app", folder], { cwd: makeApp() })).toEqual({
    code: 2,
    output: expect.stringMatching(cause),
  });
  await expect(app.updater.serve({ release: await release(ONE), patch: true })).rejects.toThrow(/has no .*\.patch/);
});

test("the update spec of init passes under --app, and fails on a version that loses the data", {
  tag: "@slow",
}, async () => {
  const cwd = makeApp({ "src/tests/index.ts": 'throw new Error("A built app has no suite.");' });
  await cli(["init", "--release"], { cwd });
  const standIn = !COMMAND && { DISPLAY: ":none", FAKE_BROWSER: JSON.stringify(await findBrowser()) };
  const env = { ...standIn, LAST_RELEASE: await release(ONE), ELECTROBUN_BUNDLE: "" };
  const testing = async (variant: Variant) => {
    rmSync(join(cwd, "artifacts"), { force: true });
    symlinkSync(await release(variant), join(cwd, "artifacts"));
    // A trace holds back the first load, which the stand-in for CEF can drop.
    return cli(["test", "--app", "artifacts", ...(standIn ? ["--headed", "--trace=off", "update"] : [])], { cwd, env });
  };
  const { code, output } = await testing(TWO);
  const [first] = output.split("\n");
  expect([code, first], output).toEqual([
    0,
    expect.stringMatching(/Testing Notes 2\.0\.0 on the stable channel, installed by/),
  ]);
  const loses = await testing({
    version: "2.0.0",
    first: 'fs.rmSync(Utils.paths.userData + "/before.txt", { force: true });',
  });
  expect(loses).toEqual({ code: 1, output: expect.stringContaining("Error: the new version keeps the data") });
});

test("a release as --bundle is called what it is, and what is no release is refused", async () => {
  const folder = await release(ONE);
  const archive = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tar.zst")),
  );
  const cwd = makeApp({ "notes.txt": "", "cut.tar.zst": readFileSync(archive).subarray(0, 999) });
  expect(await describeApp({ app: cwd, bundle: archive })).toMatch(
    /current source on the binaries of .*zst, and not that release.*--app/,
  );
  expect(await describeApp({ app: archive })).toMatch(
    /^Testing Notes 1\.0\.0 on the stable channel, from .*no installer run/,
  );
  await expect(electrobun.launch({ app: join(cwd, "notes.txt") })).rejects.toThrow(
    "not one of Electrobun's installers",
  );
  await expect(electrobun.launch({ app: join(cwd, "cut.tar.zst") })).rejects.toThrow("cut off or corrupt");
  expect(() => runtimeEnv({ app: folder, bundle: archive })).toThrow("is a built app. Leave it out");
});

test("an app that is not installed downloads a release, and stays as it is", async () => {
  const update = { release: await release(TWO) };
  await using app = await electrobun.launch({ app: makeApp({}, { app: IDENTITY }), runtime: "headless", update });
  await download(app);
  await app.evaluate(({ Updater }) => Updater.applyUpdate());
  expect([await app.updater.applied(), served(app)]).toEqual(["2.0.0", ["tar.zst"]]);
});
