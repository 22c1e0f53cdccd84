import { makeApp } from "../support/apps.ts";
import { expect, test } from "../support/lab.ts";

const now = (app) => app.evaluate(() => new Date().toISOString());

test("the clock holds the app's timers from its first line, and none of the SDK's", async ({ launch }) => {
  const main = `import { BrowserView, BrowserWindow } from "electrobun/bun";
    import { setTimeout as pause } from "node:timers/promises";
    globalThis.rung = [];
    const ring = (name) => () => rung.push(name + " " + new Date().toISOString().slice(11, 19));
    setInterval(ring("interval"), 20 * 60_000).unref();
    clearTimeout(setTimeout(ring("cleared"), 1000));
    Bun.sleep(60_000).then(ring("sleep")).then(() => pause(60_000)).then(ring("pause"));
    AbortSignal.timeout(5000).onabort = ring("signal");
    globalThis.rpc = BrowserView.defineRPC({ maxRequestTime: 50, handlers: {} });
    new BrowserWindow({ url: "views://main/index.html", rpc });`;
  const app = await launch({
    app: makeApp({ "src/bun/index.ts": main }),
    beforeStart: ({ clock }) => clock.pauseAt("2099-03-04T09:00:00Z"),
  });
  const rung = () => app.evaluate(() => rung.splice(0));
  await expect(app.evaluate(() => rpc.request.unanswered())).rejects.toThrow("RPC request timed out");
  expect(await rung()).toEqual([]);
  await app.clock.runFor("40:00");
  expect(await rung()).toEqual([
    "signal 09:00:05",
    "sleep 09:01:00",
    "pause 09:02:00",
    "interval 09:20:00",
    "interval 09:40:00",
  ]);
  await app.clock.fastForward("02:00:00");
  expect(await rung()).toEqual(["interval 11:40:00"]);
  await expect(app.clock.pauseAt("2099-03-04")).rejects.toThrow("the clock is at 2099-03-04T11:40:00.000Z");
});

test("a fixed date stays while timers run, and a set one goes on", async ({ app }) => {
  const pause = () => app.evaluate(() => new Promise((resolve) => setTimeout(resolve, 5)));
  await app.clock.setFixedTime("2031-03-04T12:00:00Z");
  await pause();
  expect(await now(app)).toBe("2031-03-04T12:00:00.000Z");
  expect(
    await app.evaluate(() => [new Date(), Date.now(), new Intl.DateTimeFormat("en", { year: "numeric" }).format()]),
  ).toEqual([new Date("2031-03-04T12:00:00Z"), Date.UTC(2031, 2, 4, 12), "2031"]);
  await app.clock.install({ time: 0 });
  await app.clock.pauseAt(60_000);
  await app.clock.resume();
  await pause();
  expect(await now(app)).toMatch(/^1970-01-01T00:01:(?!00\.000)/);
  await expect(app.clock.setSystemTime("teatime")).rejects.toThrow("setSystemTime takes a date");
  await expect(app.clock.runFor("1h")).rejects.toThrow('"hh:mm:ss"');
  await expect(app.clock.install(new Date())).rejects.toThrow("install takes { time }");
});

test("a timer that the clock fires can open a dialog, or throw", async ({ app }) => {
  await app.clock.install();
  await app.evaluate(({ Utils }) => {
    setTimeout(() => Utils.showMessageBox({ message: "Tea" }), 600_000);
    setTimeout(() => JSON.parse("{"), 1_200_000);
  });
  const opened = app.waitForEvent("dialog");
  await app.clock.fastForward("10:00");
  await (await opened).accept();
  await app.clock.runFor("10:00");
  await app.exited();
  expect(app.takeErrors().map(String)).toEqual([expect.stringContaining("JSON Parse error")]);
});

test("a handle stands for a value in the main process until it is disposed", async ({ app }) => {
  const window = await app.evaluateHandle(() => lab.window);
  await window.evaluate((window, title) => window.setTitle(title), "By handle");
  expect(await app.evaluate((_, { list }) => list[0] === lab.window, { list: [window] })).toBe(true);
  expect(await (await window.getProperty("title")).jsonValue()).toBe("By handle");
  const frame = await window.evaluateHandle(({ frame }) => frame);
  expect(await (await frame.getProperties()).get("width").jsonValue()).toBe(500);
  await window.dispose();
  await expect(window.jsonValue()).rejects.toThrow("is disposed");
});

test("going offline, in any of Playwright's ways, reaches the main process's fetch", async ({ launch, site }) => {
  const app = await launch({ contextOptions: { offline: true } });
  test.skip(app.info.bridged || app.info.picturesAs === "webkitgtk", "Other runtime: its pages cannot go offline.");
  const get = (path = "/") =>
    app.evaluate(
      (_, url) =>
        fetch(url).then(
          ({ status }) => status,
          ({ code }) => code,
        ),
      site + path,
    );
  expect(await get()).toBe("ConnectionRefused");
  await app.route("**/routed", (route) => route.fulfill({ status: 201 }));
  expect([await get("/routed"), await get()]).toEqual([201, "ConnectionRefused"]);
  await app.context().setOffline(false);
  expect(await get()).toBe(200);
  await (await app.firstWindow()).context().setOffline(true);
  expect(await get()).toBe("ConnectionRefused");
});

test("the keys, navigator.clipboard, the SDK and the script share one clipboard", async ({ app, page, launch }) => {
  const note = page.getByLabel("Note");
  await note.fill("flour");
  await note.press("ControlOrMeta+A");
  await note.press("ControlOrMeta+X");
  await expect(app).toHaveClipboardText("flour");
  expect(await app.evaluate(({ Utils }) => Utils.clipboardReadText())).toBe("flour");

  await app.evaluate(({ Utils }) => Utils.clipboardWriteText("sugar"));
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("sugar");
  await note.press("ControlOrMeta+V");
  await expect(note).toHaveValue("sugar");

  await page.evaluate(() => navigator.clipboard.writeText("salt"));
  expect(await app.clipboard.readText()).toBe("salt");
  await note.evaluate((note) => {
    note.oncopy = (event) => {
      event.clipboardData.setData("text/plain", "pepper");
      event.preventDefault();
      event.stopPropagation();
    };
  });
  await note.press("ControlOrMeta+A");
  await note.press("ControlOrMeta+C");
  await expect(app).toHaveClipboardText("pepper");

  const other = await (await launch()).firstWindow();
  expect(await other.evaluate(() => navigator.clipboard.readText())).toBe("");
});
