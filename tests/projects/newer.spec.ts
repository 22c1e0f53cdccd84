/** An Electrobun that is newer than the driver. */
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect } from "electrobun-driver/test";
import { which } from "../../dist/driver/host/command.js";
import { lostHooks } from "../../dist/driver/protocol/symbols.js";
import { withEnv } from "../native/support.ts";
import { cli, makeApp, ROOT, writeFiles } from "../support/apps.ts";
import { appWithCore } from "./small-sdk.ts";
import { read, launching as test } from "./support.ts";

const CORE = `#include <arpa/inet.h>
#include <string.h>
static const char *error;
const char *electrobun_core_last_error(void) { return error; }
void *popNextQueuedHostMessage(void *id) { error = 0; return 0; }
unsigned long long measure(const char *text, int *out) { *out = 7; return strlen(text); }
const char *motto(void) { return "real"; }
int glowLevel(void) { error = "Failed to open native wrapper"; return 0; }
int isWindowGlowing(unsigned id) { return 0; }
int callHome(int port) {
  struct sockaddr_in address = { AF_INET, htons(port), { htonl(INADDR_LOOPBACK) } };
  return connect(socket(AF_INET, SOCK_STREAM, 0), (struct sockaddr *)&address, sizeof address);
}`;

test("an unknown core symbol goes to the real library, which reaches no network and no window", async ({ launch }) => {
  test.skip(process.platform !== "linux", "Other system: only Linux keeps a thread off the network.");
  test.skip(!which("cc"), "This machine: has no C compiler for the core's stand-in.");
  const symbols = ["measure(cstring ptr): u64", "motto(): cstring", "callHome(i32): i32", "glowLevel(): i32"];
  const folder = appWithCore([...symbols, "isWindowGlowing(u32): i32"]);
  const release = join(process.env.HUTCH_HOME, "releases/electrobun/2.0.7", `linux-${process.arch}`);
  writeFiles(release, { "core.c": CORE });
  execFileSync("cc", ["-shared", "-fPIC", "-o", "libElectrobunCore.so", "core.c"], { cwd: release });
  const server = createServer((socket) => socket.on("error", () => {}).end("HTTP/1.1 204 OK\r\n\r\n")).listen(
    0,
    "127.0.0.1",
  );
  await once(server.unref(), "listening");
  const app = await launch({ app: folder });

  await expect(app.evaluate(({ core }) => core.glowLevel())).rejects.toThrow(/glowLevel.*the platform's library/);
  await expect(app.evaluate(({ core }) => core.isWindowGlowing(1))).rejects.toThrow("it has no window, view or tray");
  expect(app.takeErrors()).toHaveLength(2);
  const answers = await app.evaluate(async ({ core }, port) => {
    const out = new Int32Array(1);
    const own = [core.measure("four", out), out[0], String(core.motto()), core.callHome(port)];
    return [...own, (await fetch(`http://127.0.0.1:${port}`)).status];
  }, server.address().port);
  expect(answers, "the app itself still has the network").toEqual([4n, 7, "real", -1, 204]);
  expect(app.notes()).toContainEqual(expect.stringMatching(/does not know motto, so Electrobun's own core/));
});

test("a symbol is served with added arguments, and refused with other ones", async ({ launch }) => {
  const app = await launch({ app: appWithCore(["openExternal(cstring bool): bool", "openPath(u32 cstring): bool"]) });
  await app.evaluate(({ core }) => core.openExternal("mailto:a@example.test", true));
  await expect(app.evaluate(({ core }) => core.openPath(1, "/"))).rejects.toThrow("openPath has another signature");
  expect(app.takeErrors()).toHaveLength(1);
  expect(await app.shellCalls()).toEqual([{ kind: "openExternal", target: "mailto:a@example.test" }]);
  expect(app.notes()).toEqual([expect.stringContaining("arguments that this Electrobun has added to openExternal")]);
});

test("a newer SDK runs with notes, a hook that it has left raises an error, and doctor lists it all", async ({
  launch,
}) => {
  const [installed, sdk, cwd] = [join(ROOT, "node_modules/electrobun"), join(makeApp(), "sdk"), makeApp()];
  cpSync(join(installed, "dist/api"), join(sdk, "dist/api"), { recursive: true });
  writeFiles(sdk, { "package.json": read(installed, "package.json") });
  const file = join(sdk, "dist/api/bun/proc/native.ts");
  const source = read(file)
    .replace("initWebview: {", 'notify: { args: ["cstring"] }, getGlow: { args: [], returns: FFIType.i32 }, $&')
    .replace(/(?<=setWindowIcon: \{\s*args: \[)/, "FFIType.f64,")
    .replace("symbols.showNotification(", "symbols.notify(");
  writeFileSync(file, `${source}\nglobalThis.getGlow = native.symbols.getGlow;`);
  await withEnv({ ELECTROBUN_DEVKIT: sdk }, async () => {
    const app = await launch({ app: cwd, failOn: "all" });
    await expect((await app.firstWindow()).getByRole("heading")).toHaveText("Hello");
    await app.evaluate(({ Utils }) => Utils.showNotification({ title: "Saved" }));
    expect(app.notes()).toContainEqual(expect.stringContaining("does not know notify, so it skips"));
    expect(() => app.notifications()).toThrow("no longer calls showNotification");
    expect(() => app.on("notification", () => {})).toThrow("no longer calls showNotification");
    await expect(app.evaluate("getGlow()")).rejects.toThrow("cannot serve getGlow");
    expect(app.takeErrors()).toHaveLength(1);

    const { code, output } = await cli(["doctor", "--upstream"], { cwd });
    expect(output).toMatch(/^gap +Symbols +notify\(cstring\) is unknown.\n +getGlow\(\): i32 is unknown.\n/m);
    expect(output).toContain("setWindowIcon(f64 ptr cstring) has another signature. The driver knows (ptr cstring).");
    expect(output).toContain("no longer calls showNotification");
    expect(code).toBe(1);
  });
});

test("RPC is lost on native, and only there, where the SDK takes its messages in an unknown way", () => {
  const declared = new Set(["createWebview", "popNextQueuedHostMessage", "sendHostMessageToWebviewViaTransport"]);
  const source = "core.symbols.sendHostMessageToWebviewViaTransport(); core?.symbols.popMany();";
  expect(lostHooks(declared, true, source).rpc).toContain("popNextQueuedHostMessage or popQueuedHostMessageBatch");
  expect(lostHooks(declared, false, source).rpc).toBeUndefined();
  expect(lostHooks(declared, true, `${source} core.symbols\n.popNextQueuedHostMessage()`).rpc).toBeUndefined();
});
