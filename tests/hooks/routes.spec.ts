import { makeApp } from "../support/apps.ts";
import { expect, test } from "../support/lab.ts";

const NO_SH = [process.platform === "win32", "Other system: it runs programs of a POSIX system."];
const fetchText = (app, url, init) =>
  app.evaluate((_, [url, init]) => fetch(url, init).then((reply) => reply.text(), String), [url, init]);

test("a route fulfils, aborts or lets through the main process's fetch", async ({ app, site }) => {
  await app.route(`${site}/**`, (route) => route.continue({ url: `${site}/changed` }));
  await app.route("**/echo", (route, request) =>
    route.fulfill({ json: [request.method(), request.postDataJSON(), request.headers()["x-key"]] }),
  );
  await app.route(/down/, (route) => route.abort(), { times: 1 });
  const post = { method: "POST", body: '{"a":1}', headers: { "X-Key": "k" } };
  expect(await fetchText(app, `${site}/echo`, post)).toBe('["POST",{"a":1},"k"]');
  expect(await fetchText(app, `${site}/down`)).toContain("fetch failed");
  expect(await fetchText(app, `${site}/down`)).toContain("<h1>/changed</h1>");
  await app.unroute(`${site}/**`);
  expect(await fetchText(app, `${site}/real`)).toContain("<h1>/real</h1>");
});

test("a route can change the real response", async ({ app, site }) => {
  await app.route("**/page", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: (await response.text()).toUpperCase() });
  });
  expect(await fetchText(app, `${site}/page`)).toContain("<H1>/PAGE</H1>");
});

test("a routed program is answered however the app starts it", async ({ app }) => {
  test.skip(...NO_SH);
  await app.routeCommand("zenity", ({ args, fulfill }) => fulfill({ stdout: args.join("|"), code: 3 }));
  const results = await app.evaluate(async () => {
    const { spawnSync } = process.getBuiltinModule("node:child_process");
    const direct = Bun.spawn(["/usr/bin/zenity", "a b"]);
    const [blocking, shelled] = [spawnSync("zenity", ["c"]), Bun.spawnSync(["sh", "-c", "zenity d"])];
    const quoted = await Bun.$`zenity e f`.nothrow().quiet();
    return [
      [await new Response(direct.stdout).text(), await direct.exited],
      [String(blocking.stdout), blocking.status],
      ...[shelled, quoted].map(({ stdout, exitCode }) => [String(stdout), exitCode]),
    ];
  });
  expect(results).toEqual(["a b", "c", "d", "e|f"].map((output) => [output, 3]));
});

test("a routed program's input can be read, and the real one run", async ({ app }) => {
  test.skip(...NO_SH);
  const inputs = [];
  await app.routeCommand("tr", async (command) => {
    inputs.push(await command.stdin());
    await command.continue();
  });
  const run = () => String(Bun.spawnSync(["tr", "a-z", "A-Z"], { stdin: Buffer.from("copied") }).stdout);
  expect(await app.evaluate(run)).toBe("COPIED");
  await app.unrouteCommand("tr");
  expect(await app.evaluate(run)).toBe("COPIED");
  expect(inputs).toEqual(["copied"]);
  await expect(app.routeCommand("/bin/tr -d", () => {})).rejects.toThrow("without its folder");
});

test("beforeStart has routes and listeners in place for the app's first line", async ({ launch, site }) => {
  const main = `import { Utils } from "electrobun/bun";
    const rate = await (await fetch("${site}/rate")).text();
    const picked = String(Bun.spawnSync(["picker"]).stdout);
    console.log(rate, picked, (await Utils.showMessageBox({ message: "Go?", buttons: ["No", "Yes"] })).response);`;
  const app = await launch({
    app: makeApp({ "src/bun/index.ts": main }),
    async beforeStart(app) {
      await app.route("**/rate", (route) => route.fulfill({ body: "1.08" }));
      await app.routeCommand("picker", (command) => command.fulfill({ stdout: "/data" }));
      app.once("dialog", (dialog) => dialog.accept("Yes"));
    },
  });
  await expect(app).toHaveOutput("1.08 /data 1");
});

test("a beforeStart that throws, or waits for the app, fails the launch", async ({ launch }) => {
  await expect(launch({ beforeStart: () => Promise.reject(new Error("No fixture")) })).rejects.toThrow("No fixture");
  await expect(launch({ beforeStart: (app) => app.firstWindow({ timeout: 200 }) })).rejects.toThrow(
    "first line waits until beforeStart has returned",
  );
});
