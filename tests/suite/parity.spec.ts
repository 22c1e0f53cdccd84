/** Faults of the headless runtime that Electrobun's Kitchen Sink has found. */
import { expect, test } from "../support/lab.ts";

test("a temporary partition's storage ends with its last webview", async ({ app }) => {
  const visit = async () => {
    const options = { partition: "temp:once", url: "views://other/one.html" };
    const id = await app.evaluate(
      ({ BrowserView }, given) => new BrowserView({ windowId: lab.window.id, ...given }).id,
      options,
    );
    const page = await app.webview({ id });
    const visits = await page.evaluate(() => {
      localStorage.visits = Number(localStorage.visits ?? 0) + 1;
      return localStorage.visits;
    });
    await app.evaluate(({ BrowserView }, id) => BrowserView.getById(id).remove(), id);
    return visits;
  };
  expect([await visit(), await visit()]).toEqual(["1", "1"]);
});
