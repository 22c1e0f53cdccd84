import { automate, expect, test } from "electrobun-driver/test";
import { isV2, strictly } from "../support/kitchen.ts";
import { expectWindow, press } from "../support/person.ts";

test.use(strictly);

if (isV2) {
  automate("Warren DOM renderer in a webview", async ({ app, page }) => {
    const frame = { x: 220, y: 120, width: 720, height: 820 };
    await expectWindow(app, page, "Warren DOM playground", frame, { alwaysOnTop: false });
    await expect(page.locator("#selftest.pass")).toContainText("PASS");

    for (const button of ["+ 1", "+ 1", "+ 1", "- 1"]) await press(page, button);
    await expect(page.locator(".count")).toHaveText("2 (doubled: 4)");
    await press(page, "Reset");
    await expect(page.locator(".count")).toHaveText("0 (doubled: 0)");

    await page.getByRole("textbox").pressSequentially("Bunny");
    await expect(page.getByText("hello, Bunny")).toBeVisible();

    // The page's self-test has been at the list already.
    const rows = page.locator("#rows li span:first-child");
    await expect(rows).toHaveText(["beta", "alpha", "row 4"]);
    await press(page, "Add");
    await press(page, "Reverse");
    await press(page, "Drop first");
    await expect(rows).toHaveText(["row 4", "alpha", "beta"]);
    await expect(page.locator("#rows .hot")).toHaveText("row 4#0");

    await page.getByRole("button", { name: "Open modal" }).click();
    await expect(page.locator("body > #modal")).toBeVisible();
    await press(page, "Close");
    await expect(page.locator("#modal")).toHaveCount(0);
    await app.browserWindow(page).close();
  });
}
