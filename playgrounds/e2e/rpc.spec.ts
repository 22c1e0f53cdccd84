import { automate, expect } from "electrobun-driver/test";

automate("rpc", async ({ app, page }) => {
  const count = page.getByRole("button", { name: "Count words" });
  const reply = page.locator("#reply");

  await count.click();
  await expect(reply).toHaveText("4 words");
  await expect(app).toHaveRpc({ method: "countWords", params: { text: "Hello from the page" } });

  await page.getByRole("button", { name: "Call me back" }).click();
  await expect(reply).toHaveText("HELLO FROM THE PAGE");
  await expect(page).toMatchBaseline("rpc");

  await page.getByLabel("Text").clear();
  await count.click();
  await expect(reply).toHaveText("There is nothing to count.");
  await expect(page.getByRole("listitem").last()).toHaveText("Error: There is nothing to count.");

  // A script can also answer in the main process's place.
  await app.rpc.route("countWords", (route) => route.fulfill(1000));
  await count.click();
  await expect(reply).toHaveText("1000 words");
});
