import { automate, expect } from "electrobun-driver/test";

automate("navigation", async ({ app, page }) => {
  const guest = await app.webview(page.locator("electrobun-webview"));
  await expect(page.locator("#rules")).toContainText("views://navigation/*");

  const attempt = app.waitForEvent("navigation", ({ url }) => url === "views://navigation/vault.html");
  await guest.getByRole("link", { name: "Vault" }).click();
  expect((await attempt).allowed, "the rules allow the vault").toBe(false);
  await expect(guest.getByRole("heading")).toHaveText("Lobby");

  await guest.getByRole("link", { name: "Library" }).click();
  await expect(guest.getByRole("heading")).toHaveText("Library");
  await expect(guest).toHaveWebviewState({ url: "views://navigation/library.html" });
  await expect(page.getByRole("listitem")).toHaveText([/^Blocked/, /^Allowed/]);
  await expect(page).toMatchBaseline("navigation");

  await guest.getByRole("link", { name: "Lobby" }).click();
  await expect(guest.getByRole("heading")).toHaveText("Lobby");
  await expect(page.getByRole("listitem")).toHaveText([/vault/, /library/, /lobby/]);
});
