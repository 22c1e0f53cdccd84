import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { Cleanup } from "../../dist/driver/host/cleanup.js";
import { displayFor, missingDesktopPackages } from "../../dist/driver/host/desktop.js";

const missing = process.platform === "linux" ? missingDesktopPackages() : ["Linux"];
test.skip(missing.length > 0, `This machine: a private display needs ${missing.join(", ")}.`);

test("apps at once get a display and a bus with no services each, which end with them", async () => {
  const cleanup = new Cleanup();
  const displays = await Promise.all([displayFor({}, cleanup), displayFor({}, cleanup)]);
  expect(displays[0].env.DISPLAY).not.toBe(displays[1].env.DISPLAY);
  const buses = displays.map(({ env }) => /path=([^,]+)/.exec(env.DBUS_SESSION_BUS_ADDRESS)[1]);
  expect(buses.filter(existsSync)).toHaveLength(2);
  expect(readFileSync(`${buses[0]}.conf`, "utf8")).not.toContain("servicedir");
  const children = () => readFileSync(`/proc/${process.pid}/task/${process.pid}/children`, "utf8").trim().split(" ");
  const programs = () =>
    children()
      .filter(Boolean)
      .map((pid) => readFileSync(`/proc/${pid}/comm`, "utf8").trim());
  const servers = () => programs().filter((name) => /Xvfb|openbox|dbus/.test(name));
  expect(servers()).toHaveLength(6);
  await cleanup.run();
  expect(servers()).toEqual([]);
});
