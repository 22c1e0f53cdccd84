import { chmodSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { expect } from "@playwright/test";
import { makeApp, scratch, writeFiles } from "../support/apps.ts";
import { fakeBundle, layOut, listen, test, withEnv } from "./support.ts";

const setupError = (message: RegExp) => ({ name: "SetupError", message: expect.stringMatching(message) });

test("a bundle for another system or processor is refused", async ({ launchFake }) => {
  await expect(launchFake({ app: layOut({ os: "macos" }) })).rejects.toMatchObject(
    setupError(/built for macOS, and this is Linux/),
  );
  await expect(launchFake({ app: layOut({ os: "win" }) })).rejects.toMatchObject(setupError(/built for Windows/));
  const header = Buffer.from("\x7fELF".padEnd(20, "\0"), "latin1");
  header.writeUInt16LE(process.arch === "x64" ? 183 : 62, 18);
  await expect(launchFake({ app: layOut({ files: { "bin/launcher": header } }) })).rejects.toThrow(
    /built for (arm64|x64), and this is/,
  );
});

test("a folder that is no app, or that holds several, is refused", async ({ launchFake }) => {
  const folder = scratch();
  await expect(launchFake({ app: folder })).rejects.toMatchObject(
    setupError(/neither an Electrobun project.*nor a built app/),
  );
  for (const name of ["One", "Two"]) layOut({ root: join(folder, name) });
  await expect(launchFake({ app: folder })).rejects.toThrow("holds several apps: One, Two.");
});

test("a broken build.json is named", async ({ launchFake }) => {
  const app = layOut({ files: { "Resources/build.json": "{" } });
  await expect(launchFake({ app })).rejects.toMatchObject(setupError(/Could not read .*build\.json/));
});

test("a build of a newer Electrobun runs, with a note", async ({ launchFake }) => {
  const bundle = await fakeBundle({ mainProcess: "zig", build: { electrobunVersion: "3.0.0" } });
  const FAKE_VIEWS = JSON.stringify([{ id: 1, windowId: 1, url: "data:text/html,Newer" }]);
  const app = await launchFake({ app: bundle, env: { FAKE_VIEWS } });
  expect(app.notes()).toContainEqual(expect.stringContaining("Electrobun 3.0.0 is newer than the driver"));
});

test("a project does not run on a bundle that is missing or of another Electrobun", async ({ launchFake }) => {
  const app = makeApp();
  await expect(launchFake({ app, bundle: join(app, "nowhere") })).rejects.toThrow("There is no bundle at");
  await expect(launchFake({ app, bundle: layOut({ mainProcess: "bun" }) })).rejects.toThrow(
    /built with Electrobun 2\.0\.1, but .* uses Electrobun 1\.18\.1/,
  );
  await expect(launchFake({ app, bundle: layOut({ build: { bunVersion: "1.3.9" } }) })).rejects.toThrow(
    "an Electrobun that has Bun 1.3.9",
  );
});

test("a built app takes no modules", async ({ launchFake }) => {
  await expect(launchFake({ app: layOut(), modules: { extra: "extra.ts" } })).rejects.toThrow("runs as shipped");
});

test("a port in use is refused", async ({ launchFake }) => {
  const server = createServer();
  const port = await listen(server);
  await expect(launchFake({ app: layOut(), port })).rejects.toMatchObject(
    setupError(/cannot be used \(EADDRINUSE\)\. Leave out "port"/),
  );
  server.close();
});

test("missing system libraries are named with their packages", async ({ launchFake }) => {
  const tools = scratch("tools");
  const report = [
    "libc.so.6 => /lib/libc.so.6 (0x1)",
    "libwebkit2gtk-4.1.so.0 => not found",
    "libnss3.so => not found",
  ];
  writeFiles(tools, { ldd: `#!/bin/sh\n${report.map((line) => `echo "\t${line}"`).join("\n")}` });
  chmodSync(join(tools, "ldd"), 0o755);
  const launching = withEnv({ PATH: tools + delimiter + process.env.PATH }, () => launchFake({ app: layOut() }));
  await expect(launching).rejects.toThrow(
    /lacks: libwebkit2gtk-4\.1\.so\.0, libnss3\.so\..*apt-get install libwebkit2gtk-4\.1-0 libnss3"/,
  );
});

test("with no display and no Xvfb, the packages are named", async ({ launchFake }) => {
  const launching = (headed: boolean) =>
    withEnv({ PATH: scratch(), DISPLAY: undefined }, () => launchFake({ app: layOut(), headed }));
  await expect(launching(false)).rejects.toMatchObject(setupError(/apt-get install xvfb openbox dbus/));
  await expect(launching(true)).rejects.toThrow('"headed" needs a screen');
});

test("WebKitGTK refuses a scale that it cannot draw", async ({ launchFake }) => {
  await expect(launchFake({ app: layOut({ cef: false }), deviceScaleFactor: 1.5 })).rejects.toThrow(
    "whole numbers only",
  );
});
