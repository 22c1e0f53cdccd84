import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { Context } from "../../dist/driver/core/context.js";
import { BridgedView } from "../../dist/driver/pages/bridge/view.js";
import { scratch } from "../support/apps.ts";

test("a page that has learnt the key cannot break the driver, whatever it posts", async () => {
  const view = new BridgedView(new Context({}), 1, "key", { run() {}, async preload() {} });
  const [page, browser] = await view.connect("wkwebview", scratch());
  const names = fc.constantFrom("a", "b", "a.1", "a.2", "b.1", "main", "views://x/", "load", "debug", "Document");
  const value = fc.record({ type: names, subtype: fc.constantFrom("node", "array"), handle: fc.jsonValue() });
  const kinds = ["document", "state", "reply", "console", "error", "failed", "frame", "shows", "gone", "dialog"];
  const args = fc.array(fc.oneof(names, names, fc.boolean(), fc.array(value), fc.jsonValue()), { minLength: 4 });
  const message = fc.tuple(fc.constantFrom("a", "b"), fc.constantFrom(...kinds, "constructor"), args);
  for (const [token, kind, rest] of fc.sample(message, 800)) view.hear(JSON.stringify([[token, kind, ...rest]]));
  view.hear(JSON.stringify([["last", "document", "views://main/last.html", "", true, ""]]));
  await expect.poll(() => page.url()).toBe("views://main/last.html");
  await browser.close();
});

test("a reply counts even if the page's next document arrives together with it", async () => {
  const told = (token: string, ...message: unknown[]) => view.hear(JSON.stringify([[token, ...message]]));
  const run = (script: string) => {
    const id = Number(/(\d+), "call"/.exec(script)?.[1]);
    const isLast = script.includes("leave()");
    told("a", "reply", id, false, isLast ? { type: "number", value: 7 } : { type: "object", handle: 1 });
    if (isLast) told("b", "document", "views://main/next.html", "", true, "");
  };
  const view = new BridgedView(new Context({}), 1, "key", { run, async preload() {} });
  const [page, browser] = await view.connect("wkwebview", scratch());
  told("a", "document", "views://main/index.html", "", true, "");
  expect(await page.evaluate("leave()")).toBe(7);
  await browser.close();
});
