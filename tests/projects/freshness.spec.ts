import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { buildProject } from "../../dist/driver/build/index.js";
import { withEnv } from "../native/support.ts";
import { makeApp, ROOT, scratch, userEnv, writeFiles } from "../support/apps.ts";
import { counted, devkitFiles, read, test } from "./support.ts";

/** The small stand-in for an SDK keeps each build quick. Its version picks the rules. */
const project = (files = {}, config = {}, folder = join(scratch("top"), "app")) =>
  makeApp({ ...devkitFiles("1.18.1"), ...files }, config, folder);

const DEFINES = (source: string) =>
  `export default { build: { bun: { define: { WORD: JSON.stringify(${source}) } } } };`;
const PRINTS = { "src/bun/index.ts": "console.log(WORD);" };
const pathsTo = (word: string) => JSON.stringify({ compilerOptions: { paths: { word: [`./${word}.ts`] } } });
const WORDS = (at: string) => ({
  "src/bun/index.ts": 'import "word";',
  [`${at}/First.ts`]: 'console.log("First");',
  [`${at}/Other.ts`]: 'console.log("Other");',
});

const EDITS: Record<string, [files: object, edited: (word: string) => Record<string, string>]> = {
  ".env": [{ ...PRINTS, "electrobun.config.ts": DEFINES("process.env.WORD") }, (word) => ({ ".env": `WORD=${word}` })],
  "tsconfig.json": [WORDS("."), (word) => ({ "tsconfig.json": pathsTo(word) })],
  "what tsconfig.json extends": [
    { ...WORDS("../base"), "tsconfig.json": '{ "extends": "../base/shared.json" }' },
    (word) => ({ "../base/shared.json": pathsTo(word) }),
  ],
  "a file outside the project that the config imports": [
    { ...PRINTS, "electrobun.config.ts": `import { word } from "../word.ts"; ${DEFINES("word")}` },
    (word) => ({ "../word.ts": `export const word = "${word}";` }),
  ],
  "a file that the config reads": [
    { ...PRINTS, "electrobun.config.ts": DEFINES('await Bun.file("WORD").text()') },
    (word) => ({ WORD: word }),
  ],
  "a source in a folder named build": [
    { "src/bun/index.ts": 'import "./build/word.ts";' },
    (word) => ({ "src/bun/build/word.ts": `console.log("${word}");` }),
  ],
};

for (const [what, [files, edited]] of Object.entries(EDITS)) {
  test(`a second build sees an edit to ${what}`, async () => {
    const folder = project(files);
    for (const word of ["First", "Other"]) {
      writeFiles(folder, edited(word));
      expect(read((await buildProject(folder)).app, "bun/index.js")).toContain(`"${word}"`);
    }
  });
}

test("a second build sees any copied file, whatever its name, size and time", async () => {
  const folder = project({}, { build: { copy: { "../data": "data" } } });
  for (const name of ["build/a", "node_modules/a", "snapshots/a", "a.spec.ts"]) {
    for (const word of ["First", "Other"]) {
      writeFiles(folder, { [`../data/${name}`]: word });
      utimesSync(join(folder, "../data", name), 1000, 1000);
      expect(read((await buildProject(folder)).app, "data", name)).toBe(word);
    }
  }
});

const COPY_PAGE = 'fs.mkdirSync("dist", { recursive: true }); fs.copyFileSync("page.html", "dist/index.html");';
const withFrontEnd = (files = {}, folder?: string) =>
  project({ "page.html": "First", ...files }, { build: { copy: { dist: "views/main" } } }, folder);

function buildInNewRun(folder: string, build: string) {
  const module = pathToFileURL(join(ROOT, "dist/driver/build/index.js"));
  const script = `const [folder, build] = process.argv.slice(1); await (await import("${module}")).buildProject(folder, { build });`;
  execFileSync(process.execPath, ["--input-type=module", "-e", script, folder, build], { env: userEnv() });
}

test("a new run keeps the front end after an edit to a spec, and makes it again after one to its source", () => {
  const [folder, { command, runs }] = [withFrontEnd(), counted(COPY_PAGE)];
  buildInNewRun(folder, command);
  writeFiles(folder, {
    "e2e/new.spec.ts": "",
    "test-results/a": "",
    "snapshots/a.png": "",
    "playwright.config.ts": "",
  });
  buildInNewRun(folder, command);
  expect(runs()).toBe(1);
  writeFiles(folder, { "page.html": "Other" });
  buildInNewRun(folder, command);
  expect([runs(), read(folder, "dist/index.html")]).toEqual([2, "Other"]);
});

test("a new run keeps the bundled code", () => {
  const { command, runs } = counted();
  const plugin = `{ name: "counts", setup: () => void require("node:child_process").execSync(${JSON.stringify(command)}) }`;
  const folder = project({ "electrobun.config.ts": `export default { build: { bun: { plugins: [${plugin}] } } };` });
  for (const _ of ["first", "second"]) buildInNewRun(folder, "");
  expect(runs()).toBe(1);
});

test("the front end is made again after a change to anything within its reach", async () => {
  const [top, linked] = [scratch("top"), scratch("linked")];
  writeFiles(top, { "repo/package.json": '{ "workspaces": ["apps/*"] }', "outside/a.css": "" });
  const folder = withFrontEnd(
    { "package.json": '{ "dependencies": { "ui": "*", "left": "1" } }', "a.css": '@import "../../../outside/a.css";' },
    join(top, "repo/apps/desktop"),
  );
  writeFiles(linked, { "package.json": "{}" });
  mkdirSync(join(top, "repo/node_modules"));
  symlinkSync(linked, join(top, "repo/node_modules/ui"), "junction");
  const { command: build, runs } = counted(COPY_PAGE);
  await buildProject(folder, { build });
  const changes = {
    "a sibling": () => writeFiles(top, { "repo/apps/web/a.ts": "" }),
    "a linked package": () => writeFiles(linked, { "a.ts": "" }),
    "a file outside the workspace": () => writeFiles(top, { "outside/a.css": "a {}" }),
    "an installed package": () => writeFiles(top, { "repo/node_modules/left/package.json": "{}" }),
    "its output": () => rmSync(join(folder, "dist"), { recursive: true }),
  };
  for (const [what, change] of Object.entries(changes)) {
    const before = runs();
    change();
    await buildProject(folder, { build });
    await buildProject(folder, { build });
    expect(runs() - before, what).toBe(1);
  }
  await withEnv({ VITE_WORD: "Other" }, () => buildProject(folder, { build }));
  expect(runs(), "a variable").toBe(7);
});

test("a source that is saved while the front end builds is not taken as built", async () => {
  const folder = withFrontEnd();
  const saveOnce = 'if (fs.readFileSync("page.html", "utf8") === "First") fs.writeFileSync("page.html", "Other");';
  const { command: build } = counted(COPY_PAGE + saveOnce);
  await buildProject(folder, { build });
  expect(read((await buildProject(folder, { build })).app, "views/main/index.html")).toBe("Other");
});

test("a front end that fails halfway is made again", async () => {
  const folder = withFrontEnd();
  const [good, bad] = [counted(COPY_PAGE), counted("process.exit(1)")];
  await buildProject(folder, { build: good.command });
  await expect(buildProject(folder, { build: bad.command })).rejects.toThrow("The front-end build");
  await buildProject(folder, { build: good.command, channel: "canary" });
  expect(good.runs()).toBe(2);
});

test("a build that nothing has changed is used again, though a hook writes into the project", async () => {
  const folder = project(
    { "hook.ts": 'await Bun.write("stamp.txt", String(Math.random()));' },
    { scripts: { preBuild: "hook.ts" } },
  );
  const { app } = await buildProject(folder);
  const written = statSync(join(folder, "stamp.txt")).mtimeMs;
  expect([(await buildProject(folder)).app, statSync(join(folder, "stamp.txt")).mtimeMs]).toEqual([app, written]);
});
