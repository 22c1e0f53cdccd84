/** 2.x projects are built as Hutch builds them. */
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect } from "@playwright/test";
import { findHutch } from "../../dist/driver/build/hutch.js";
import { buildProject } from "../../dist/driver/build/index.js";
import { ARCH, OS } from "../../dist/driver/build/project.js";
import { withEnv } from "../native/support.ts";
import { makeApp, scratch, writeFiles } from "../support/apps.ts";
import { devkitFiles, makeApp2, read, test, writeProgram } from "./support.ts";

for (const ending of ["mts", "js", "mjs"]) {
  test(`electrobun.config.${ending} is read, with the build's variables`, async () => {
    const folder = makeApp2({
      [`electrobun.config.${ending}`]: `const { ELECTROBUN_BUILD_ENV, ELECTROBUN_OS, ELECTROBUN_ARCH } = process.env;
export const app = { version: [ELECTROBUN_BUILD_ENV, ELECTROBUN_OS, ELECTROBUN_ARCH, process.argv[2]].join(" ") };`,
    });
    rmSync(join(folder, "electrobun.config.ts"));
    const { project } = await buildProject(folder, { channel: "canary" });
    expect(project.config.app.version).toBe(`canary ${OS} ${ARCH} --env=canary`);
  });
}

test("1.x reads only electrobun.config.ts, and says so", async () => {
  const folder = makeApp();
  renameSync(join(folder, "electrobun.config.ts"), join(folder, "electrobun.config.js"));
  await expect(buildProject(folder)).rejects.toThrow("Name it electrobun.config.ts");
});

test("a view becomes index.js, with its aliases and without its plugins", async () => {
  const { app, notes } = await buildProject(
    makeApp2({
      "ui/main.ts": 'import "./main.css"; import { word } from "words"; console.log(word, SIZE);',
      "ui/main.css": "h1 { color: red }",
      "ui/english.ts": 'export const word = "aliased";',
      "electrobun.config.ts": `const plugins = [{ name: "fails", setup() { throw new Error("It ran"); } }];
const ui = { entrypoint: "ui/main.ts", alias: { words: "./english.ts" }, define: { SIZE: "6 * 7".length + "" }, plugins };
export default { build: { views: { ui, unused: {} } } };`,
    }),
  );
  expect(readdirSync(join(app, "views"), { recursive: true }).sort()).toEqual(
    ["ui", "ui/index.js", "ui/main.css"].map((path) => join(path)),
  );
  expect(read(app, "views/ui/index.js")).toMatch(/"aliased".*console\.log\(word, 5\)/s);
  expect(notes).toContain("Hutch ignores plugins in build.views.ui.");
});

test("a Cottontail main process comes from build.cottontail, with its aliases", async () => {
  const cottontail = { entrypoint: "app/start.ts", alias: { store: "./disk.ts" } };
  const files = { "app/start.ts": 'import "store";', "app/disk.ts": 'console.log("On disk");' };
  const { app } = await buildProject(makeApp2(files, { build: { mainProcess: undefined, cottontail } }));
  expect(read(app, "bun/index.js")).toContain("On disk");
});

test("a hook's default export is awaited, and finds the app's plain name and its metadata", async () => {
  const hook = `export default async () => {
  await Bun.sleep(1);
  const { ELECTROBUN_BUILD_DIR, ELECTROBUN_APP_NAME } = process.env;
  const [file] = new Bun.Glob("**/version.json").scanSync({ cwd: ELECTROBUN_BUILD_DIR, absolute: true });
  await Bun.write(file, JSON.stringify({ ...(await Bun.file(file).json()), seen: ELECTROBUN_APP_NAME }));
};`;
  const config = { app: { name: "My App" }, scripts: { postBuild: "hook.ts" } };
  const { app } = await buildProject(makeApp2({ "hook.ts": hook }, config));
  expect(JSON.parse(read(dirname(app), "version.json"))).toMatchObject({ seen: "My App", name: "My App-dev" });
});

for (const [what, build, message] of [
  ["a missing copy source", { copy: { "dist/gone.html": "views/a.html" } }, /dist\/gone\.html, which does not exist/],
  ["a copy out of the app's folder", { copy: { "package.json": "../package.json" } }, /Hutch refuses a path/],
  ["build.bunVersion", { bunVersion: "1.3.13" }, /2\.x has no build\.bunVersion/],
] as const) {
  test(`${what} fails the build`, async () => {
    await expect(buildProject(makeApp2({}, { build }))).rejects.toThrow(message);
  });
}

test("from 2.0.3 the main process is Bun by default, and a config for Cottontail alone is refused", async () => {
  const build = (version: string, build = {}) =>
    buildProject(makeApp2(devkitFiles(version), { build: { mainProcess: undefined, ...build } }));
  expect((await build("2.0.2")).project.mainProcess).toBe("cottontail");
  expect(await build("2.0.3")).toMatchObject({ project: { mainProcess: "bun" }, notes: [] });
  await expect(build("2.0.3", { cottontail: {} })).rejects.toThrow("Move build.cottontail to build.bun");
  expect((await build("2.0.10")).notes).toEqual([expect.stringContaining("2.0.10 is newer than the driver")]);
});

test("a Bun main process is bundled for node, and keeps its characters and its lines", async () => {
  const files = {
    "package.json": '{ "imports": { "#kind": { "bun": "./bun.js", "node": "./node.js" } } }',
    "bun.js": 'export default "bun";',
    "node.js": 'export default "node";',
    "src/bun/index.ts": `import { $ } from "bun"; import kind from "#kind";
console.log([kind, typeof $, "é😀\\\\é", /\\é/.test("é")].join(" "));\nconsole.log(new Error().stack);`,
  };
  const { app, project } = await buildProject(makeApp2(files));
  const agent = `globalThis[Symbol.for("electrobun-driver")] = { loaded() {}, started() {} }; await import("./index.js");`;
  const output = execFileSync(project.bun, ["-e", agent], { cwd: join(app, "bun"), encoding: "utf8" });
  expect(output).toContain("node function é😀\\é true");
  expect(output).toMatch(/src[\\/]bun[\\/]index\.ts:3:/);
});

test("the Hutch that npm's package is paired with comes before an installed one", async () => {
  const [tools, top] = [scratch("tools"), scratch("top")];
  writeProgram(tools, "hutch", "exit 1");
  writeFiles(tools, devkitFiles("2.0.5"));
  writeFiles(top, {
    "electrobun.config.ts": "export default {};",
    "src/bun/index.ts": "",
    "node_modules/electrobun/package.json": '{ "version": "2.0.5" }',
    "node_modules/electrobun/bin/electrobun.cjs": `require("fs").cpSync(${JSON.stringify(join(tools, ".hutch"))}, ".hutch", { recursive: true });`,
  });
  await withEnv({ PATH: tools + delimiter + process.env.PATH }, async () => {
    expect((await buildProject(top)).project.sdk.version).toBe("2.0.5");
  });
});

const pinned = (version: string) => ({
  "hutch.config.ts": `export default { electrobun: { version: "${version}" } };`,
});

test("a devkit that is missing or stale is prepared, once", async () => {
  test.skip(process.platform === "win32", "Other system: the stand-in for Hutch is a shell script.");
  const [tools, folder] = [scratch("tools"), makeApp(pinned("2.0.1"))];
  writeProgram(tools, "hutch", `echo "$@" >> "${tools}/calls"; cp -R "${tools}/.hutch" .`);
  await withEnv({ PATH: tools + delimiter + process.env.PATH }, async () => {
    for (const version of ["2.0.1", "2.0.2"]) {
      writeFiles(tools, devkitFiles(version));
      writeFiles(folder, pinned(version));
      expect((await buildProject(folder)).project.sdk.version).toBe(version);
    }
    await buildProject(folder, { channel: "stable" });
  });
  expect(read(tools, "calls")).toBe("electrobun prepare\n".repeat(2));
});

test("without Hutch, a devkit that is missing or stale is refused with the fix", async () => {
  test.skip(Boolean(findHutch()), "This machine: Hutch is installed.");
  const missing = makeApp(pinned("2.0.1"));
  await expect(buildProject(missing)).rejects.toThrow(/no \.hutch\/devkit.*Install Hutch/);
  expect(existsSync(join(missing, ".hutch"))).toBe(false);
  const computed = { "hutch.config.ts": 'const version = "2.0." + 2; export default { electrobun: { version } };' };
  await expect(buildProject(makeApp2(computed))).rejects.toThrow(/asks for Electrobun 2\.0\.2.* is 2\.0\.1/);
});

for (const version of ["0.8.0", "1.2.0", "1.11.5-beta.5"]) {
  test(`Electrobun ${version} is refused as too old`, async () => {
    const folder = join(makeApp(), "old");
    writeFiles(folder, {
      "electrobun.config.ts": "",
      "node_modules/electrobun/package.json": JSON.stringify({ version }),
    });
    await expect(buildProject(folder)).rejects.toThrow(/is too old: the driver runs 1\.12\.1 and newer/);
  });
}
