// What leans on Playwright's private parts.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setImmediate as turn } from "node:timers/promises";
import { promisify } from "node:util";
import { expect, test } from "@playwright/test";
import { ViewSession } from "../../dist/driver/playwright/webkit-session.js";
import { BIN, makeApp, ROOT, userEnv } from "../support/apps.ts";

test("a WebKit view's load event reaches Playwright only once it knows the frames", async () => {
  const view = { send() {}, close() {} };
  const heard = [];
  new ViewSession(view).onmessage = ({ params }) => heard.push(JSON.parse(params.message));
  const say = (message) => view.onmessage({ params: { message: JSON.stringify(message) } });
  const [loaded, frames] = [
    { method: "Page.loadEventFired" },
    { result: { frameTree: { frame: { id: "0.1" } } }, id: 2 },
  ];
  for (const message of [loaded, frames, loaded]) say(message);
  await turn();
  say(loaded);
  expect(heard).toEqual([frames, loaded]);
});

test("--debug=cli stops before the first action, on the app's page", async () => {
  const spec = `import { test } from "electrobun-driver/test";
    test("clicks", async ({ page }) => {
      console.log("about to click");
      await page.getByRole("heading").click();
    });`;
  const options = { cwd: makeApp({ "e2e/a.spec.ts": spec }), env: userEnv() };
  const run = spawn(process.execPath, [BIN, "test", "--debug=cli"], options);
  const ended = once(run, "close");
  let output = "";
  run.stdout.on("data", (text) => (output += text));
  try {
    await expect.poll(() => output, { timeout: 50_000 }).toContain("about to click");
    const [session] = /tw-\w+/.exec(output);
    const cli = join(ROOT, "node_modules", "playwright-core", "cli.js");
    const say = async (...args) => (await promisify(execFile)(process.execPath, [cli, "cli", ...args], options)).stdout;
    await say("attach", session);
    expect(await say(`-s=${session}`, "snapshot")).toContain('heading "Hello"');
    expect(output).not.toContain("passed");
    // The session ends with the test, perhaps before it has answered.
    await say(`-s=${session}`, "resume").catch(() => {});
    expect(await ended).toEqual([0, null]);
  } finally {
    run.kill();
  }
});
