// How a CEF view is set up around its first load, against a stand-in for DevTools.
import { setImmediate as turn } from "node:timers/promises";
import { expect, test } from "@playwright/test";
import { askingAgain } from "../../dist/driver/pages/chromium/between-documents.js";
import { Targets } from "../../dist/driver/pages/chromium/targets.js";

function connect() {
  const seen = { sent: [], heard: [], ready: 0 };
  const browser = { open() {}, close() {}, send: (message) => seen.sent.push(message) };
  const targets = new Targets(browser);
  targets.onmessage = ({ method }) => seen.heard.push(method);
  targets.heldViews = { owns: () => true, onReady: () => seen.ready++ };
  targets.admit();
  const tell = (method, targetInfo) => browser.onmessage({ method, params: { sessionId: "a", targetInfo } });
  const answer = async () => {
    const calls = seen.sent.splice(0);
    for (const { id, sessionId } of calls) if (id > 1) browser.onmessage({ id, sessionId, result: {} });
    await turn();
    return calls.map(({ method }) => method);
  };
  return { targets, seen, tell, answer };
}

test("a held view ends a navigation before Playwright gets it, and loads once it has answered", async () => {
  const { targets, seen, tell, answer } = connect();
  tell("Target.attachedToTarget", { type: "page" });
  expect(await answer()).toEqual(["Fetch.enable", "Page.navigate", "Page.stopLoading"]);
  expect(seen.heard).toEqual([]);
  expect(await answer()).toEqual(["Fetch.disable"]);
  expect(seen.heard).toEqual(["Target.attachedToTarget"]);
  targets.send({ id: 1, sessionId: "a", method: "Runtime.runIfWaitingForDebugger" });
  await turn();
  expect(seen.ready).toBe(0);
  await answer();
  expect(seen.ready).toBe(1);
});

test("a held view that closes on the way keeps no other waiting, and Playwright never hears of it", async () => {
  const { seen, tell, answer } = connect();
  tell("Target.attachedToTarget", { type: "page" });
  tell("Target.detachedFromTarget");
  await turn();
  await answer();
  expect(seen).toEqual({ sent: [], heard: [], ready: 1 });
});

test("a popup's navigation is left alone", () => {
  const { seen, tell } = connect();
  tell("Target.attachedToTarget", { type: "page", openerId: "other" });
  expect(seen).toEqual({ sent: [], heard: ["Target.attachedToTarget"], ready: 0 });
});

test("a call that is refused between two documents is made again, and other errors are passed on", async () => {
  const refusals = ["Not attached to an active page", "Not attached to an active page", "Invalid parameters"];
  const browser = { send: ({ id }) => browser.onmessage({ id, error: { message: refusals.shift() } }) };
  const transport = askingAgain(browser);
  const answer = new Promise((resolve) => (transport.onmessage = resolve));
  transport.send({ id: 7, method: "Page.startScreencast" });
  expect(await answer).toEqual({ id: 7, error: { message: "Invalid parameters" } });
});
