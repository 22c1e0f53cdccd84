// The bridge's parts in the agent, on stand-ins for the native library.
import { fileURLToPath } from "node:url";
import { expect, test } from "@playwright/test";
import { Channel } from "../../dist/driver/core/channel.js";
import { findBun } from "../../dist/driver/host/bun.js";
import { Cleanup } from "../../dist/driver/host/cleanup.js";
import { run } from "../../dist/driver/host/command.js";
import { Child } from "../../dist/driver/host/process.js";
import { scratch } from "../support/apps.ts";

const fake = (name: string) => fileURLToPath(new URL(`fake/${name}`, import.meta.url));

test("the bridge carries a busy app's traffic, drops what is forged, and leaves the app its own events", async () => {
  const [channel, cleanup, posted] = [new Channel(), new Cleanup(), []];
  channel.on({ fromView: (...args) => posted.push(args) });
  const socket = await channel.listen(scratch(), cleanup);
  const settings = { socket, token: channel.token, key: "key", script: "enter($WEBVIEW_ID)" };
  const app = new Child(await findBun("1.3.13"), [fake("app.js"), JSON.stringify(settings)]);
  try {
    await expect.poll(() => posted).toEqual([[1, "genuine"]]);
    await channel.request("runInView", 1, "hello()");
    await expect(channel.request("runInView", 2, "late()")).rejects.toThrow("The webview is gone");
    await expect
      .poll(() => app.output.all())
      .toEqual([
        'preload: "enter(1)\\nown()"',
        'preload: "enter(2)\\nown()"',
        expect.stringMatching(/^the app heard 1: .*dom-ready/),
        "ran in 101: hello()",
      ]);
  } finally {
    await app.kill();
    await cleanup.run();
  }
});

test("on macOS WebKit is called on the main thread, and nothing asks a person for the screen", async () => {
  test.skip(process.platform !== "linux", "Other system: the stand-in for macOS is built on Linux's C library.");
  expect(JSON.parse(await run("Bun", await findBun("1.3.13"), [fake("macos.js")]))).toEqual({
    results: ["init() in 7, on main: 1", { png: "iVBOR of 1007, on main: 1" }, expect.stringContaining("no picture")],
    calls: ["check", false, ["shell", { kind: "openExternal", target: "x-apple.systempreferences:pane" }], ["true"]],
  });
});
