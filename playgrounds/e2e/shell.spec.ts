import { readFileSync, rmSync } from "node:fs";
import { automate, expect } from "electrobun-driver/test";

// The driver records these calls and does not carry them out: nothing opens, and nothing is trashed.
automate("shell", async ({ app, page }) => {
  await page.getByRole("button", { name: "Notify" }).click();
  await expect(app).toHaveNotification({ title: "Report ready", body: "All is well." });

  await page.getByRole("button", { name: "Write an email" }).click();
  await expect(app).toHaveShellCall({ kind: "openExternal", target: "mailto:team@example.com" });

  await page.getByRole("button", { name: "Open" }).click();
  await expect(app).toHaveShellCall({ kind: "openPath", target: /report\.txt$/ });
  await page.getByRole("button", { name: "Show in folder" }).click();
  await expect(app).toHaveShellCall({ kind: "showItemInFolder", target: /report\.txt$/ });
  await page.getByRole("button", { name: "Move to trash" }).click();
  await expect(app).toHaveShellCall({ kind: "moveToTrash", target: /report\.txt$/ });

  await expect(page.getByRole("listitem")).toHaveCount(5);
  await expect(page).toMatchBaseline("shell");

  const report = (await app.shellCalls()).at(-1)?.target as string;
  expect(readFileSync(report, "utf8")).toBe("All is well.\n");
  rmSync(report);
  await page.getByRole("button", { name: "Open" }).click();
  await expect(page.getByRole("listitem").last()).toHaveText("Could not open the report");
  await page.getByRole("button", { name: "Move to trash" }).click();
  await expect(page.getByRole("listitem").last()).toHaveText("Could not trash the report");
});
