import { automate, expect } from "electrobun-driver/test";

automate("session", async ({ app, page }) => {
  const work = await app.webview(page.locator("electrobun-webview").first());
  const guest = await app.webview(page.locator("electrobun-webview").last());

  await work.getByRole("button").click();
  await work.getByRole("button").click();
  await expect(work.getByRole("heading")).toHaveText("2 stored");
  await guest.getByRole("button").click();
  await expect(guest.getByRole("heading")).toHaveText("1 stored");

  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page.locator("#work")).toHaveText("user=demo");
  await expect(page.locator("#guest")).toHaveText("None");
  expect(await app.session("persist:work").cookies()).toMatchObject([{ name: "user", value: "demo", path: "/" }]);
  await expect(page).toMatchBaseline("session");

  await page.getByRole("button", { name: "Sign out" }).click();
  await expect(page.locator("#work")).toHaveText("None");

  await app.session("persist:work").setCookie({ name: "theme", value: "dark", domain: "localhost" });
  await app.session("guest").setCookie({ name: "visits", value: "1", domain: "localhost" });
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page.locator("#work")).toHaveText(/^(theme=dark\suser=demo|user=demo\stheme=dark)$/);
  await expect(page.locator("#guest")).toHaveText("visits=1");
});
