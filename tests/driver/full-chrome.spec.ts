// macOS and Windows have no headless shell, and use an installed browser.
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, test } from "electrobun-driver/test";
import { which } from "../../dist/driver/host/command.js";
import { makeApp } from "../support/apps.ts";

const browser = ["chromium", "google-chrome"].find(which);

test("in a full Chrome too, a page opens no window and asks for nothing", async ({ launch }) => {
  test.skip(!browser, "This machine: it has no full Chromium or Chrome.");
  const asked = [];
  const site = createServer(({ url }, response) => response.end(asked.push(url) && ""));
  await once(site.listen(0, "127.0.0.1").unref(), "listening");
  const url = `http://127.0.0.1:${site.address().port}`;
  const project = makeApp({ "src/main/index.html": `<a href="${url}/link" target="_blank">Link</a>` });
  const app = await launch({ app: project, runtime: "headless", bundle: undefined, browser });
  const page = await app.firstWindow();
  expect(await page.evaluate((url) => window.open(`${url}/open`) === null, url)).toBe(true);
  await page.getByRole("link").click();
  for (const path of ["open", "link"])
    await expect(app).toHaveNavigation({ event: "new-window-open", url: `${url}/${path}` });
  await page.evaluate((url) => fetch(`${url}/last`).then(() => {}), url);
  expect([asked, page.context().pages()]).toEqual([["/last"], [page]]);
});
