import { expect, test } from "@playwright/test";
import { lostCommits } from "../../dist/driver/pages/chromium/lost-commit.js";

const frame = { id: "F", loaderId: "empty", url: ":" };
const loaded = (loaderId) => ({
  method: "Page.lifecycleEvent",
  params: { frameId: "F", loaderId, name: "DOMContentLoaded" },
});
const supplied = (...messages) =>
  [{ result: { frameTree: { frame } } }, loaded("empty"), ...messages].flatMap(lostCommits());

test("an error page that CEF does not announce is announced, once", () => {
  expect(supplied(loaded("next"), loaded("next"))).toMatchObject([
    {
      method: "Page.frameNavigated",
      params: { frame: { id: "F", loaderId: "next", url: "chrome-error://chromewebdata/" } },
    },
  ]);
});

test("a document that it does announce is left alone", () => {
  expect(supplied({ method: "Page.frameNavigated", params: { frame: { id: "F" } } }, loaded("next"))).toEqual([]);
});
