/** Where a project counts on what Electrobun's own build does. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { buildProject } from "../../dist/driver/build/index.js";
import { ARCH, OS } from "../../dist/driver/build/project.js";
import { makeApp } from "../support/apps.ts";
import { makeApp2, read, test } from "./support.ts";

test("copy leaves a file that the bundler wrote in 1.x, and replaces it in 2.x", async () => {
  const files = { "src/main/index.ts": 'console.log("bundled");', "src/main/index.js": "copied" };
  const script = async (folder: string) => read((await buildProject(folder)).app, "views/main/index.js");
  expect(await script(makeApp(files))).toContain("bundled");
  expect(await script(makeApp2(files))).toBe("copied");
});

test("1.x leaves out a view whose entry is missing, with a note", async () => {
  const { notes } = await buildProject(makeApp({}, { build: { views: { gone: { entrypoint: "gone.ts" } } } }));
  expect(notes).toEqual([expect.stringContaining('The view "gone" is left out')]);
});

test("a hook that looks in build/ finds the app under test, and not the developer's build", async () => {
  const own = `build/dev-${OS}-${ARCH}/old/views/main/index.html`;
  const files = {
    [own]: "The developer's",
    "log.txt": "before",
    "data/word.txt": "hooked",
    "scripts/paths.ts": 'export const build = import.meta.dir + "/../build";',
    "scripts/after.ts": `import { appendFileSync } from "node:fs"; import { build } from "./paths.ts";
for (const cwd of [build, "build"])
  for (const page of new Bun.Glob("**/index.html").scanSync({ cwd, absolute: true, followSymlinks: true }))
    appendFileSync(page, await Bun.file("data/word.txt").text());
appendFileSync("log.txt", " after");
await Bun.write("made/new.txt", "new");`,
  };
  const folder = makeApp(files, { scripts: { postBuild: "scripts/after.ts" } });
  expect(read((await buildProject(folder)).app, "views/main/index.html")).toBe("<h1>Hello</h1>hookedhooked");
  const left = [own, "log.txt", "made/new.txt", "data/word.txt"].map((file) => read(folder, file));
  expect(left).toEqual(["The developer's", "before after", "new", "hooked"]);
  expect(readdirSync(join(folder, "build", `dev-${OS}-${ARCH}`))).toEqual(["old"]);
});

test("a front-end command finds bunx", async () => {
  const folder = makeApp();
  await buildProject(folder, { build: "bunx --version > version.txt" });
  expect(read(folder, "version.txt")).toMatch(/^\d+\.\d+/);
});
