import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, readlinkSync, statSync } from "node:fs";
import { connect } from "node:net";
import { dirname, join } from "node:path";
import { Channel } from "../../dist/driver/core/channel.js";
import { Cleanup } from "../../dist/driver/host/cleanup.js";
import { scratch } from "../support/apps.ts";
import { expect, test } from "../support/lab.ts";
import { descendants } from "../support/processes.ts";

test("the channel hears only the peer that shows the token, and then no other", async () => {
  const [channel, cleanup] = [new Channel(), new Cleanup()];
  const address = await channel.listen(scratch("s"), cleanup);
  const heard = [];
  channel.on({ dockIcon: (who) => heard.push(who) });
  const send = (greeting, who) =>
    connect(address)
      .on("error", () => {})
      .end(`${greeting}\n{"call":"dockIcon","args":["${who}"]}\n`)
      .resume();
  for (const greeting of ["GET / HTTP/1.1", JSON.stringify("0".repeat(64)), "x".repeat(1000)])
    await once(send(greeting, "stranger"), "close");
  await once(send(JSON.stringify(channel.token), "agent"), "close");
  await expect(once(connect(address), "connect")).rejects.toThrow();
  expect(heard).toEqual(["agent"]);
  await cleanup.run();
});

test("a running app leaves no token or socket to find", async ({ app }) => {
  test.skip(process.platform === "win32", "Other system: Windows has no file modes, and its channel is a named pipe.");
  const folder = dirname(app.info.userDataDir);
  expect(statSync(folder).mode & 0o777).toBe(0o700);
  expect(["agent", "agent.json"].filter((name) => existsSync(join(folder, name)))).toEqual([]);
  expect(existsSync(join(folder, "agent.js"))).toBe(true);
});

test("nothing listens beyond loopback", async ({ app, page }) => {
  test.skip(process.platform !== "linux", "Other system: this reads Linux's table of sockets.");
  await page.evaluate(() => rpc.request.add({ a: 1, b: 1 }));
  await app.updater.serve({ version: "2.0.0" });
  const unlessGone = (read) => {
    try {
      return read();
    } catch {
      return [];
    }
  };
  const descriptors = (pid) =>
    unlessGone(() => readdirSync(`/proc/${pid}/fd`)).flatMap((fd) =>
      unlessGone(() => readlinkSync(`/proc/${pid}/fd/${fd}`)),
    );
  const listening = () => {
    const ours = new Set([process.pid, ...descendants(process.pid).map(({ pid }) => pid)].flatMap(descriptors));
    const tables = ["tcp", "tcp6"].map((name) => `/proc/net/${name}`).filter(existsSync);
    const rows = tables
      .flatMap((table) => readFileSync(table, "utf8").split("\n"))
      .map((row) => row.trim().split(/\s+/));
    return rows.filter((row) => row[3] === "0A" && ours.has(`socket:[${row[9]}]`)).map((row) => row[1].split(":")[0]);
  };
  await expect.poll(() => listening().length).toBeGreaterThanOrEqual(2);
  expect(new Set(listening())).toEqual(new Set(["0100007F"]));
});
