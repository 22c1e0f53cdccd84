/** What a running app finds around it. These run on both runtimes. */
import { existsSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "electrobun-driver/test";
import { makeApp, ROOT, scratch, writeFiles } from "../support/apps.ts";

const HOOK = `import { readdirSync, writeFileSync } from "node:fs";
const out = process.env.ELECTROBUN_BUILD_DIR;
const bin = [out, readdirSync(out)[0], process.platform === "darwin" ? "Contents/MacOS" : "bin"].join("/");
writeFileSync(bin + "/helper", "#!/bin/sh\\necho " + process.env.ELECTROBUN_BUILD_ENV, { mode: 0o755 });`;
const FINDS = `import "electrobun/bun";
const helper = require("node:path").dirname(process.execPath) + "/helper";
console.log("Helper:", (await Bun.file(helper).exists()) ? String(Bun.spawnSync([helper]).stdout).trim() : "none");`;

for (const hook of ["postBuild", "postPackage"]) {
  test(`a sidecar that ${hook} adds lies beside the app's program, unless hooks are skipped`, async ({ launch }) => {
    test.skip(process.platform === "win32", "Other system: the sidecar is a shell script.");
    const app = makeApp({ "hook.ts": HOOK, "src/bun/index.ts": FINDS }, { scripts: { [hook]: "hook.ts" } });
    await expect(await launch({ app })).toHaveOutput("Helper: dev");
    await expect(await launch({ app, buildHooks: false })).toHaveOutput("Helper: none");
  });
}

test("channel is what the app believes it is on, and a release's postPackage does not run", async ({ launch }) => {
  const folder = makeApp({ "upload.ts": "process.exit(1);" }, { scripts: { postPackage: "upload.ts" } });
  const app = await launch({ app: folder, channel: "stable" });
  expect(await app.evaluate(({ Updater }) => Updater.localInfo.channel())).toBe("stable");
  await expect((await app.firstWindow()).getByRole("heading")).toHaveText("Hello");
  await expect(launch({ app: folder })).rejects.toThrow(/postPackage script.*buildHooks: false/s);
  await expect(launch({ app: folder, channel: "beta" })).rejects.toThrow(
    '"channel" must be one of dev, canary, stable',
  );
});

test("external packages are found in the app, hoisted above it, and linked", async ({ launch }) => {
  const top = scratch("top");
  const names = ["near", "hoisted", "linked"];
  const main = `import "electrobun/bun";\n${names.map((name) => `import ${name} from "${name}";`).join("")} console.log(${names});`;
  const build = { bun: { external: names }, cottontail: { external: names } };
  const folder = makeApp({ "src/bun/index.ts": main }, { build }, join(top, "apps", "desktop"));
  rmSync(join(folder, "node_modules"));
  writeFiles(top, {
    "apps/desktop/node_modules/near/index.js": 'module.exports = "one";',
    "node_modules/hoisted/index.js": 'module.exports = "two";',
    "packages/linked/index.js": 'module.exports = "three";',
  });
  symlinkSync(join(top, "packages/linked"), join(top, "node_modules/linked"), "junction");
  symlinkSync(join(ROOT, "node_modules/electrobun"), join(top, "node_modules/electrobun"), "junction");
  await expect(await launch({ app: folder })).toHaveOutput("one two three");
});

test("a dev build finds its project's files above it, and a release does not", async ({ launch }) => {
  const top = scratch("top");
  writeFiles(top, { "package.json": '{ "workspaces": ["apps/*"] }', "tools/b.txt": "sibling" });
  const folder = makeApp({ "data/a.txt": "own" }, {}, join(top, "apps", "desktop"));
  const find = (_, up: string) =>
    Promise.all(
      ["data/a.txt", "../../tools/b.txt"].map((path) =>
        Bun.file(up + path)
          .text()
          .catch(() => "none"),
      ),
    );
  const up = "../".repeat(process.platform === "darwin" ? 5 : 4);
  const app = await launch({ app: folder });
  expect(await app.evaluate(find, up)).toEqual(["own", "sibling"]);
  await app.close();
  expect(existsSync(join(folder, "data/a.txt")), "after the copy is removed").toBe(true);
  expect(await (await launch({ app: folder, channel: "stable" })).evaluate(find, up)).toEqual(["none", "none"]);
});

test("a bundled package finds its native addon", async ({ launch }) => {
  const main = `import "electrobun/bun"; import sharp from "sharp";
const picture = sharp({ create: { width: 3, height: 2, channels: 3, background: "red" } });
console.log("Bytes:", (await picture.raw().toBuffer()).length);`;
  await expect(await launch({ app: makeApp({ "src/bun/index.ts": main }) })).toHaveOutput("Bytes: 18");
});
