import { automate, expect } from "electrobun-driver/test";

automate("tags", async ({ app, page }) => {
  const guest = await app.webview(page.locator("electrobun-webview"));
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  await expect(guest.getByRole("heading")).toHaveText("First page");

  for (const [name, mode] of [
    ["Hidden", "hidden"],
    ["Transparent", "transparent"],
  ]) {
    await press(name);
    await expect(guest).toHaveWebviewState({ [mode]: true });
    await expect(page.locator(".stack")).toMatchBaseline("tags-uncovered");
    await press(name);
    await expect(guest).toHaveWebviewState({ [mode]: false });
  }

  const behind = await page.locator("#behind").evaluate((button) => button.getBoundingClientRect().toJSON());
  expect(await app.pageAt(page, behind), "a click lands on the tag").toBe(guest);
  await press("Passthrough");
  await expect(guest).toHaveWebviewState({ passthrough: true });
  expect(await app.pageAt(page, behind), "a click lands on the host").toBe(page);
  await press("Behind the tag");
  await press("Passthrough");

  await press("Mask");
  await expect.poll(async () => (await app.browserView(guest).state()).masks).toHaveLength(1);

  await guest.getByRole("link", { name: "Go to the second page" }).click();
  await guest.getByRole("button", { name: "Message the host" }).click();
  await expect(page.locator("#message")).toHaveText("Hello, host");
  await expect(page.getByRole("listitem").last()).toHaveText("Host message: Hello, host");
  await expect(page).toMatchBaseline("tags");

  await press("Back");
  await expect(guest.getByRole("heading")).toHaveText("First page");
  await press("Forward");
  await expect(guest.getByRole("heading")).toHaveText("Second page");

  await press("Mask");
  await expect.poll(async () => (await app.browserView(guest).state()).masks).toHaveLength(0);
});
