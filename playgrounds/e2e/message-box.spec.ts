import { automate, expect } from "electrobun-driver/test";

automate("message-box", async ({ app, page }) => {
  const button = page.getByRole("button", { name: "Delete draft" });

  const asked = app.waitForEvent("dialog");
  await button.click();
  const dialog = await asked;
  expect(dialog).toMatchObject({
    type: "question",
    title: "Delete draft",
    message: "Delete the draft for good?",
    detail: "This cannot be undone.",
    buttons: ["Delete", "Keep"],
    defaultId: 1,
    cancelId: 1,
  });
  await dialog.accept("Keep");
  await expect(page.locator("#result")).toHaveText("Kept");

  app.once("dialog", (dialog) => dialog.accept("Delete"));
  await button.click();
  await expect(page.locator("#result")).toHaveText("Deleted");
  await expect(page).toMatchBaseline("message-box");
});
