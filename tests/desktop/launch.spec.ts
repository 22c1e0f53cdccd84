// What needs no build of Electrobun: the option's refusals, and the desktop's own services around a fake bundle.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect } from "@playwright/test";
import { electrobun } from "electrobun-driver";
import { Cleanup } from "../../dist/driver/host/cleanup.js";
import { displayFor, missingDesktopPackages } from "../../dist/driver/host/desktop.js";
import { fakeBundle, test, withEnv } from "../native/support.ts";
import { cli, makeApp, scratch } from "../support/apps.ts";

const onLinux = process.platform === "linux";

function needsPrograms(real: boolean) {
  const missing = onLinux ? missingDesktopPackages(real) : ["Linux"];
  test.skip(missing.length > 0, `This machine: a private desktop needs ${missing.join(", ")}.`);
}

test('desktop: "real" is refused where it would do nothing, or would use the screen of the person', async () => {
  const launch = (options: object) => electrobun.launch({ app: makeApp(), desktop: "real", ...options });
  const refusals = [
    [{ runtime: "headless" }, "this run is headless"],
    [{}, "this run is headless"],
    [{ runtime: "native", headed: true }, 'Leave "headed" out'],
    [{ runtime: "native", env: { DISPLAY: ":0" } }, 'Take DISPLAY out of "env"'],
  ] as const;
  for (const [options, why] of refusals) await expect(launch(options)).rejects.toThrow(onLinux ? why : "only on Linux");
  await expect(launch({ desktop: "true" })).rejects.toThrow(/simulated.*real/);
  const { code, output } = await cli(["test", "--desktop", "true"]);
  expect([code, output]).toEqual([2, expect.stringContaining("--desktop is simulated or real")]);
});

test("missing programs are named, and the person's display is no way out", async () => {
  test.skip(!onLinux, "Other system: only Linux has a private desktop.");
  await withEnv({ PATH: scratch(), DISPLAY: ":0" }, () =>
    expect(displayFor({ desktop: "real" }, new Cleanup())).rejects.toThrow(
      "apt-get install xvfb openbox dbus xclip libnotify-bin",
    ),
  );
});

test("a simulated dialog has no picture", async () => {
  await using app = await electrobun.launch({ app: makeApp(), runtime: "headless" });
  const opened = app.waitForEvent("dialog");
  const answered = app.evaluate(({ Utils }) => Utils.showMessageBox({ message: "Hello" }));
  await expect(app.screenshot(await opened)).rejects.toThrow('It opens on the screen with desktop: "real"');
  await Promise.all([(await opened).accept(), answered]);
});

test("other programs on the app's desktop reach its clipboard and its notifications", async ({ launchFake }) => {
  needsPrograms(true);
  const app = await launchFake({ app: makeApp(), bundle: await fakeBundle(), headed: false, desktop: "real" });
  const env = await app.evaluate(() => ({ ...process.env }));
  const run = (program: string, ...args: string[]) => promisify(execFile)(program, args, { env });
  await run("notify-send", "--urgency=low", "Größe", "Body");
  expect(await app.notifications()).toEqual([{ title: "Größe", body: "Body", subtitle: "", silent: true }]);
  await app.clipboard.writeText("🥕");
  expect((await run("xclip", "-out", "-selection", "clipboard")).stdout).toBe("🥕");
  await app.clipboard.clear();
  expect(await app.clipboard.readText()).toBe(null);
});

test("an X server that is killed ends the app, and is named as the cause", async ({ launchFake }) => {
  needsPrograms(false);
  const app = await launchFake({ app: makeApp(), bundle: await fakeBundle(), headed: false });
  const display = await app.evaluate(() => process.env.DISPLAY);
  const children = readFileSync(`/proc/${process.pid}/task/${process.pid}/children`, "utf8").trim().split(" ");
  const server = children.find((pid) => readFileSync(`/proc/${pid}/cmdline`, "utf8").startsWith(`Xvfb\0${display}\0`));
  process.kill(Number(server), "SIGKILL");
  await app.exited();
  expect(app.takeErrors().map(({ message }) => message)).toEqual([
    "The app's private desktop is gone: Xvfb was ended by SIGKILL.",
  ]);
});
