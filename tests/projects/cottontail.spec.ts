/** A 2.x build for Bun, laid out again as Hutch lays out one for Cottontail, whose own binary is not needed. */
import { readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "electrobun-driver/test";
import { ARCH } from "../../dist/driver/build/project.js";
import { copyTree, replaceFile } from "../../dist/driver/host/files.js";
import { readBundle } from "../../dist/driver/runtimes/native/bundle.js";
import { withEnv } from "../native/support.ts";
import { makeApp, scratch } from "../support/apps.ts";

const real = process.env.ELECTROBUN_BUNDLE ? readBundle(process.env.ELECTROBUN_BUNDLE) : undefined;
test.skip(
  real?.generation !== 2 || real.os !== "linux" || real.mainProcess !== "bun",
  "Needs upstream: set ELECTROBUN_BUNDLE to a 2.x build for Bun on Linux.",
);

/** `ownRuntime` keeps Bun and its launcher script, which then stand in for Cottontail. */
function asCottontail(copy = scratch("Cottontail"), ownRuntime = false) {
  copyTree(real.root, copy, { mayLink: () => true });
  for (const name of readdirSync(join(copy, "bin")).filter((name) => /^bun\b/.test(name)))
    renameSync(join(copy, "bin", name), join(copy, "bin", name.replace("bun", "cottontail")));
  const build = { ...real.build, mainProcess: "cottontail", runtimeVersions: { cottontail: "0.5.0" } };
  replaceFile(join(copy, "Resources/build.json"), JSON.stringify(build));
  if (ownRuntime) return copy;
  replaceFile(join(copy, "bin/cottontail"), "");
  replaceFile(join(copy, "Resources/main.js"), 'import "./app/bun/index.js";\n');
  return copy;
}

test("a Cottontail project runs on its own dev build, and quits cleanly", async ({ launch }) => {
  const folder = makeApp({}, { build: { mainProcess: "cottontail", linux: { bundleCEF: real.hasCef } } });
  asCottontail(join(folder, `build/dev-linux-${ARCH}/sample-dev`));
  const app = await withEnv({ ELECTROBUN_BUNDLE: undefined, ELECTROBUN_RUNTIME: undefined }, () =>
    launch({ app: folder, runtime: "auto", bundle: undefined }),
  );
  expect(app.runtime).toBe("native");
  await expect((await app.firstWindow()).getByRole("heading")).toHaveText("Hello");
  app.once("dialog", (dialog) => dialog.accept("No"));
  const answer = await app.evaluate(({ Utils }) => Utils.showMessageBox({ buttons: ["Yes", "No"] }));
  expect(answer).toEqual({ response: 1 });
  await app.close();
  expect(app.process().exitCode).toBe(0);
});

test("a built Cottontail app gets native hooks on Bun, with a note, and takes a channel", async ({ launch }) => {
  const app = await launch({ app: asCottontail(), channel: "canary" });
  await expect(await app.firstWindow()).toHaveWindowTitle(/./);
  expect(await app.evaluate(() => Bun.file("../Resources/version.json").json())).toMatchObject({ channel: "canary" });
  expect(app.notes()).toContainEqual(expect.stringMatching(/built for Cottontail.*runs on Bun.*agent: false/));
});

test("with agent: false it has pages and screenshots, on its own runtime", async ({ launch }) => {
  const app = await launch({ app: asCottontail(undefined, true), agent: false });
  expect((await app.screenshot(await app.firstWindow())).toString("latin1", 1, 4)).toBe("PNG");
  await expect(app.evaluate(() => 1)).rejects.toThrow(/needs the agent.*"agent: false"/);
});
