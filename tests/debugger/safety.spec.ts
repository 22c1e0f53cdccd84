import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { WebSocket } from "ws";
import { makeApp, scratch } from "../support/apps.ts";
import { Debugger, STARTED, test } from "./support.ts";

const SPEC = {
  "e2e/a.spec.ts": `import { test } from "electrobun-driver/test";\ntest("a", ({ page }) => page.title());`,
};

async function statusOf(url: string, headers = {}, path = new URL(url).pathname) {
  const [response] = await once(get(url, { headers, path }), "response");
  return response.resume().statusCode;
}

async function opens(url: string, origin?: string) {
  const socket = new WebSocket(url, { origin });
  const opened = await once(socket, "open").then(
    () => true,
    () => false,
  );
  socket.terminate();
  return opened;
}

/** The processes that have inherited `mark` in their environment. */
function processesWith(mark: string) {
  return readdirSync("/proc").filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, "latin1").includes(mark);
    } catch {
      return false;
    }
  });
}

test("the page needs the token, a loopback Host and its own Origin", async ({ start }) => {
  const folder = scratch();
  const browser = join(folder, "browser");
  writeFileSync(browser, `#!/bin/sh\nprintf %s "$1" > "${folder}/opened"`, { mode: 0o755 });
  const url = await start(["a"], makeApp(SPEC), { BROWSER: browser }).url();
  const { origin, pathname, hostname } = new URL(url);
  expect(hostname).toBe("127.0.0.1");
  if (process.platform !== "win32") {
    await expect.poll(() => existsSync(`${folder}/opened`) && readFileSync(`${folder}/opened`, "utf8")).toBe(url);
  }

  expect(await statusOf(url)).toBe(200);
  expect(await statusOf(url, { host: "localhost:9999", origin: "http://localhost:9999" }), "a forwarded port").toBe(
    200,
  );
  expect(await statusOf(`${origin}/`)).toBe(403);
  expect(await statusOf(`${origin}/${"x".repeat(32)}/`)).toBe(403);
  expect(await statusOf(url, { host: "rebound.example" })).toBe(403);
  expect(await statusOf(url, { origin: "http://other.example" })).toBe(403);
  expect(await statusOf(url, {}, `${pathname}../../../package.json`)).toBe(404);
  expect(await statusOf(`${url}server.js`)).toBe(404);

  expect(await opens(`${origin}/`, origin)).toBe(false);
  expect(await opens(url)).toBe(false);
  expect(await opens(url, "http://127.0.0.1:1")).toBe(false);
  expect(await opens(url, origin)).toBe(true);
});

for (const way of ["closing the tab", "SIGINT", "SIGKILL"] as const) {
  test(`${way} leaves nothing running${way === "closing the tab" ? ", and a slow reload goes on @slow" : ""}`, async ({
    start,
    page,
  }) => {
    test.skip(process.platform !== "linux", "Other system: it finds processes through /proc.");
    const app = makeApp(SPEC);
    const command = start(["a", "--no-open"], app, { MARK: app });
    await page.goto(await command.url());
    const { status } = new Debugger(page, command);
    await expect(status).toHaveText("Paused", STARTED);
    expect(processesWith(`MARK=${app}`).length).toBeGreaterThan(3);

    if (way === "closing the tab") {
      await page.route("**/main.js", (route) => setTimeout(() => route.continue(), 11_000), { times: 1 });
      await page.reload();
      await expect(status).toHaveText("Paused");
      await page.close();
    } else command.child.kill(way);

    expect(await command.exited).toBe({ "closing the tab": 0, SIGINT: 130, SIGKILL: null }[way]);
    await expect.poll(() => processesWith(`MARK=${app}`)).toEqual([]);
  });
}
