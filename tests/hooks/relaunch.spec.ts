import { existsSync } from "node:fs";
import { BRIEF, expect, generationOf, test } from "../support/lab.ts";

test("a relaunch has the home and the options of the first launch, and the last one takes the home away", async ({
  launch,
}) => {
  let starts = 0;
  const first = await launch({ env: { WORD: "kept" }, beforeStart: () => starts++ });
  await first.evaluate(({ events }) => {
    const { writeFileSync } = process.getBuiltinModule("node:fs");
    events.on("before-quit", () => writeFileSync(`${process.env.HOME}/note`, "saved while quitting"));
  });
  const third = await (await first.relaunch()).relaunch();
  expect(await first.exited()).toEqual({ code: 0, signal: null });
  const found = await third.evaluate(async () => [process.env.WORD, await Bun.file(`${process.env.HOME}/note`).text()]);
  expect(found).toEqual(["kept", "saved while quitting"]);
  expect(starts).toBe(3);
  expect(third.output().filter((line) => line === "The lab is open")).toHaveLength(1);
  await expect(first.relaunch()).rejects.toThrow("relaunched already");
  await third.close();
  expect(existsSync(first.info.userDataDir)).toBe(false);
  await expect(third.relaunch()).rejects.toThrow("Only an app with a userDataDir");
});

test("a relaunch keeps what the pages stored", async ({ app, page }) => {
  test.skip(app.runtime === "native" && generationOf(app) === 1, "Other version: 1.x keeps no page storage.");
  await page.evaluate(() => {
    localStorage.setItem("note", "kept");
    sessionStorage.setItem("note", "lost");
  });
  const next = await (await app.relaunch()).firstWindow();
  expect(await next.evaluate(() => [localStorage.note, sessionStorage.note])).toEqual(["kept", undefined]);
});

test("an app that refuses to quit is not relaunched, and one that asks first is", async ({ app }) => {
  await app.evaluate(({ events }) => {
    events.on("before-quit", (event) => Object.assign(event, { response: { allow: lab.mayQuit?.() === true } }));
  });
  await expect(app.relaunch(BRIEF)).rejects.toThrow("did not quit, so it was not started again");
  await app.evaluate(({ Utils }) => {
    lab.mayQuit = () => {
      if (lab.agreed) return true;
      void Utils.showMessageBox({ message: "Quit?" }).then(() => Object.assign(lab, { agreed: true }) && Utils.quit());
    };
  });
  app.once("dialog", (dialog) => dialog.accept());
  expect((await app.relaunch()).process().pid).not.toBe(app.process().pid);
});

test("an error in a relaunched app fails the test", async ({ app }) => {
  const next = await app.relaunch();
  const failed = next.waitForEvent("error");
  await next.evaluate(() => void Promise.reject(new Error("Broken")));
  await failed;
  test.fail();
});
