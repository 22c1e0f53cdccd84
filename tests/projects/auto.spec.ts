import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { ARCH } from "../../dist/driver/build/project.js";
import { resolveRuntime } from "../../dist/driver/launch.js";
import { layOut, withEnv } from "../native/support.ts";
import { scratch } from "../support/apps.ts";
import { makeApp2, test } from "./support.ts";

test.skip(process.platform !== "linux", "Other system: the bundles have the layout of Linux.");

function withDevBuild(layout = {}) {
  const app = makeApp2({}, { build: { mainProcess: "cottontail" } });
  const root = layOut({
    mainProcess: "cottontail",
    cef: false,
    root: join(app, `build/dev-linux-${ARCH}/sample-dev`),
    ...layout,
  });
  return { app, root };
}

const runtimeOf = (app: string, env = {}) => withEnv({ DISPLAY: ":none", ...env }, () => resolveRuntime({ app }));

test("auto is native for a Cottontail project with a dev build", async () => {
  expect(await runtimeOf(withDevBuild().app)).toBe("native");
});

test("auto is headless where the dev build cannot start", async () => {
  expect(await runtimeOf(withDevBuild({ build: { electrobunVersion: "2.0.0" } }).app), "another version").toBe(
    "headless",
  );
  expect(await runtimeOf(withDevBuild({ cef: true }).app), "another renderer").toBe("headless");
  expect(await runtimeOf(withDevBuild().app, { DISPLAY: undefined, PATH: scratch() }), "no display").toBe("headless");
  const { app, root } = withDevBuild();
  rmSync(join(root, "bin/launcher"));
  expect(await runtimeOf(app), "a build that did not finish").toBe("headless");
});
