// The debugger and its recorder: on the bridge here, and on the build's own renderer under test:native.
import { expect } from "@playwright/test";
import { SAMPLE } from "../debugger/sample.ts";
import { test } from "../debugger/support.ts";
import { cli, makeApp } from "../support/apps.ts";

test.describe.configure({ timeout: 240_000 });

const FLAGS = process.env.ELECTROBUN_RUNTIME === "native" ? [] : ["--connect=bridge"];

test("debug pauses before each call, in a window and in a tag", async () => {
  const spec = `import { expect, test } from "electrobun-driver/test";
    test("a", async ({ app, page }) => {
      const guest = await app.webview(page.locator("electrobun-webview"));
      await guest.getByRole("button").click();
      await guest.reload();
      await page.screenshot();
      await expect(guest.locator("#count")).toHaveText("0");
    });`;
  const input = ["to 5", "view #2 const shown = await count.textContent; new Set([shown])", "continue"].join("\n");
  const cwd = makeApp({ ...SAMPLE, "e2e/a.spec.ts": spec });
  const { code, output } = await cli(["debug", "a", "--terminal", ...FLAGS], { cwd, input });
  expect(output).toMatch(/next +3\. Reload[\s\S]*\nSet\(1\) { '1' }\n[\s\S]*ok +4\. Screenshot[\s\S]*\nPassed\n$/);
  expect(code).toBe(0);
});

test("debug records clicks, keys, a tag and a dialog, and the script passes", async ({ debug, page }) => {
  const tool = await debug(FLAGS, makeApp(SAMPLE));
  await tool.press("Record");
  await tool.click("#who");
  await page.keyboard.type("Ada");
  await page.keyboard.press("Enter");
  await tool.click("button", { webview: "2", origin: await tool.boxOf("electrobun-webview") });
  await tool.native.getByRole("menuitemcheckbox", { name: "Ask" }).click();
  await tool.press("Keep");
  await tool.press("Assert text");
  await tool.click("#said");
  for (const part of ['fill("Ada")', "guest.getByRole", 'accept("Keep")', 'toHaveText("Ada,false,Small;")'])
    await expect(tool.script).toContainText(part);
  await tool.save();
});
