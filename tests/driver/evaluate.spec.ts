import { expect, test } from "../support/lab.ts";

test("evaluate runs with the app's own SDK", async ({ app }) => {
  expect(await app.evaluate(({ BrowserWindow }) => lab.window instanceof BrowserWindow)).toBe(true);
  expect(await app.evaluate(async (_, { a, b }) => a + b, { a: 1, b: 2 })).toBe(3);
  await expect(app.evaluate(() => JSON.parse("{"))).rejects.toThrow("JSON Parse error");
});

test("values cross unchanged, or are refused at once", async ({ app }) => {
  const value = {
    nothing: undefined,
    nan: Number.NaN,
    big: 10n,
    when: new Date(5),
    bytes: new Uint8Array([1]),
    map: new Map([[1, new Set("a")]]),
  };
  const echo = (value) => app.evaluate((_, value) => value, value);
  expect(await echo(value)).toStrictEqual(value);
  const loop = {};
  await expect(echo(Object.assign(loop, { loop }))).rejects.toThrow("contains itself");
  await expect(echo(JSON.parse("[".repeat(101) + "]".repeat(101)))).rejects.toThrow("more than 100 levels");
  await expect(echo("x".repeat(65 * 2 ** 20))).rejects.toThrow("over the limit");
  await expect(app.evaluate(() => "x".repeat(65 * 2 ** 20))).rejects.toThrow("over the limit");
  expect(await echo("still there")).toBe("still there");
});
