import { BRIEF, expect, test } from "../support/lab.ts";

const request = (page, method, params) =>
  page.evaluate(
    ([method, params]) => rpc.request(method, params).catch((error) => `Failed: ${error.message}`),
    [method, params],
  );

test("requests, replies and messages are seen in both directions", async ({ app, page, seen }) => {
  expect(await request(page, "add", { a: 1, b: 2 })).toBe(3);
  await request(page, "refuse");
  expect(await app.evaluate(() => lab.rpc.request.title())).toBe("Lab page");
  const greeted = app.rpc.waitFor("hello");
  await page.evaluate(() => rpc.send.hello({ name: "Ada" }));
  expect((await greeted).page).toBe(page);
  expect(await seen("hello")).toEqual([{ name: "Ada" }]);
  expect(await app.rpc.messages()).toMatchObject([
    { type: "request", direction: "to-main", method: "add", params: { a: 1, b: 2 } },
    { type: "response", direction: "to-view", method: "add", result: 3 },
    { type: "request", method: "refuse" },
    { type: "response", method: "refuse", error: "Not today" },
    { type: "request", direction: "to-view", method: "title" },
    { type: "response", direction: "to-main", method: "title", result: "Lab page" },
    { type: "message", direction: "to-main", method: "hello", params: { name: "Ada" } },
  ]);
  await expect(app.rpc.waitFor("helo", BRIEF)).rejects.toThrow(/No RPC message "helo".*message hello/);
});

test("a route replaces a reply, fails it or lets it through", async ({ app, page }) => {
  await app.rpc.route("add", (route) => {
    const { a } = route.request.params;
    return a === 1 ? route.fulfill(100) : a === 2 ? route.fail("Offline") : route.continue();
  });
  expect(await request(page, "add", { a: 1, b: 1 })).toBe(100);
  expect(await request(page, "add", { a: 2, b: 1 })).toBe("Failed: Offline");
  expect(await request(page, "add", { a: 3, b: 1 })).toBe(4);
  await app.rpc.unroute("add");
  expect(await request(page, "add", { a: 1, b: 1 })).toBe(2);

  await app.rpc.route("title", (route) => route.fulfill("Routed"));
  expect(await app.evaluate(() => lab.rpc.request.title())).toBe("Routed");
});

test("a very large request reaches the app whole and the driver without its content", async ({ app, page }) => {
  await request(page, "add", { a: 1, b: 1 });
  expect(await page.evaluate(() => rpc.request.size("x".repeat(9_000_000)))).toBe(9_000_000);
  const [message] = await app.rpc.messages("size");
  expect([message.omitted, message.params]).toEqual([true, undefined]);
});
