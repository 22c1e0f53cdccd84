import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "@playwright/test";
import { findBun } from "../../dist/driver/host/bun.js";
import { makeApp, ROOT, userEnv } from "../support/apps.ts";

const RUNNERS = {
  "node:test": async () => [process.execPath, "--test"],
  vitest: async () => [
    process.execPath,
    join(ROOT, "node_modules/vitest/vitest.mjs"),
    "run",
    "--no-cache",
    "--testTimeout=50000",
  ],
  "bun:test": async () => [await findBun("1.3.13"), "test", "--timeout=50000"],
};

for (const [runner, command] of Object.entries(RUNNERS)) {
  test(`assertBaseline writes, passes and then fails under ${runner}`, async () => {
    const cwd = makeApp({
      "looks.test.js": `import { test } from "${runner}";
        import { assertBaseline, electrobun } from "electrobun-driver";
        test("looks", async () => {
          const app = await electrobun.launch({ app: ".", runtime: "headless" });
          try {
            const page = await app.firstWindow();
            await assertBaseline(page, "window");
            await assertBaseline(page, "window", { update: "none" });
            await page.evaluate(() => { document.body.style.background = "blue" });
            await assertBaseline(page, "window", { timeout: 300 });
          } finally {
            await app.close();
          }
        });`,
    });
    const [program, ...args] = await command();
    const env = userEnv({ ELECTROBUN_UPDATE_SNAPSHOTS: "missing" });
    const { code, output } = await new Promise((resolve) =>
      execFile(program, [...args, "looks.test.js"], { cwd, env }, (error, out, err) =>
        resolve({ code: error?.code, output: stripVTControlCharacters(out + err) }),
      ),
    );
    expect(output).toContain("The picture does not match");
    expect(output).toContain("looks.test.js:10");
    expect(code).toBe(1);
    expect(existsSync(join(cwd, "test-results/baselines/window-diff.png"))).toBe(true);
  });
}
