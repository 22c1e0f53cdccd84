import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { BIN, makeApp, userEnv } from "../support/apps.ts";
import { descendants, isRunning, NO_PS } from "../support/processes.ts";

const SPEC = `import { test } from "electrobun-driver/test";
test("waits", async ({ page }) => {
  console.log("Waiting now");
  await page.getByText("Never").click();
});`;

for (const [signal, target] of [
  ["SIGINT", "group"],
  ["SIGKILL", "group"],
  ["SIGKILL", "process"],
]) {
  test(`a runner whose ${target} gets ${signal} leaves no process and no temporary folder`, async () => {
    test.skip(...NO_PS);
    const TMPDIR = mkdtempSync("/tmp/ebd-run-");
    const runner = spawn(process.execPath, [BIN, "test", "--reporter=line", "--timeout=0"], {
      cwd: makeApp({ "e2e/app.spec.ts": SPEC }),
      env: userEnv({ TMPDIR }),
      detached: true,
    });
    let output = "";
    runner.stdout.on("data", (text) => (output += text));
    await expect
      .poll(() => output, { timeout: 50_000 })
      .toContain("Waiting now")
      .catch((error) => {
        process.kill(-runner.pid, "SIGKILL");
        throw error;
      });
    const started = descendants(runner.pid);
    const ours = () =>
      readdirSync(TMPDIR).filter((name) => !/^(playwright-transform-cache|node-compile-cache)/.test(name));
    expect(started.length).toBeGreaterThan(3);
    expect(ours()).not.toEqual([]);

    process.kill(target === "group" ? -runner.pid : runner.pid, signal);
    await once(runner, "exit");
    expect(runner.exitCode).not.toBe(0);
    await expect.poll(() => started.filter(({ pid }) => isRunning(pid))).toEqual([]);
    await expect.poll(ours).toEqual([]);
    rmSync(TMPDIR, { recursive: true });
  });
}
