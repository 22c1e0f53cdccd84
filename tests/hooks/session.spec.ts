import { scratch } from "../support/apps.ts";
import { expect, generationOf, onLinuxNative, test } from "../support/lab.ts";

async function openIn(app, partition, url) {
  const id = await app.evaluate(
    ({ BrowserView }, options) => new BrowserView({ windowId: lab.window.id, ...options }).id,
    { partition, url },
  );
  return app.webview({ id });
}

test("each partition has its own cookies and storage", async ({ app, site }) => {
  test.skip(
    app.info.picturesAs === "webkitgtk",
    "Other runtime: there a cookie set through Session misses a temporary partition's page.",
  );
  const [work, guest] = [await openIn(app, "persist:work", site), await openIn(app, "guest", site)];
  await work.evaluate(() => {
    localStorage.name = "work";
    Reflect.set(document, "cookie", "made=1");
  });
  await app.session("guest").setCookie({ name: "given", value: "2", domain: "127.0.0.1", path: "/" });
  await guest.reload();
  await expect(guest.getByRole("paragraph")).toHaveText("given=2");
  expect(await guest.evaluate(() => localStorage.name)).toBeUndefined();
  expect(await app.session("persist:work").cookies()).toMatchObject([{ name: "made", value: "1" }]);

  await app.session("persist:work").clear();
  await expect.poll(() => app.session("persist:work").cookies()).toEqual([]);
  await work.reload();
  expect(await work.evaluate(() => localStorage.name)).toBeUndefined();
  expect(await app.session("guest").cookies()).toMatchObject([{ name: "given" }]);
});

test("persist: partitions last across a relaunch with the same userDataDir, and others do not", async ({ launch }) => {
  const userDataDir = scratch("home");
  const count = async (app, partition) => {
    const page = await openIn(app, partition, "views://other/one.html");
    return page.evaluate(() => {
      localStorage.count = Number(localStorage.count ?? 0) + 1;
      return localStorage.count;
    });
  };
  const first = await launch({ userDataDir });
  const loses = onLinuxNative(first) && first.info.picturesAs === "cef" && generationOf(first) === 1;
  test.skip(loses, "Other version: CEF in Electrobun 1.x on Linux cannot create a persistent profile.");
  expect([await count(first, "persist:kept"), await count(first, "passing")]).toEqual(["1", "1"]);
  await first.close();
  const second = await launch({ userDataDir });
  expect([await count(second, "persist:kept"), await count(second, "passing")]).toEqual(["2", "1"]);
});
