import { expect, test } from "@playwright/test";
import { cli, makeApp } from "../support/apps.ts";

test("a worker has the environment that the config has set, though one starts before the config is read", async () => {
  const cwd = makeApp({
    "playwright.config.ts": `if (!process.env.TEST_WORKER_INDEX) process.env.WORD = "set"; export default {};`,
    "a.spec.ts": `import { expect, test } from "electrobun-driver/test";
      test("a", () => expect(process.env.WORD).toBe("set"));`,
  });
  const { code, output } = await cli(["test"], { cwd });
  expect([code, output]).toEqual([0, expect.stringContaining("1 passed")]);
});
