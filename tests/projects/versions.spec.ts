/** Each Electrobun that the driver supports. ELECTROBUN_DEVKITS lists 2.x devkits, which npm does not have. */
import { execSync } from "node:child_process";
import { basename, delimiter, join } from "node:path";
import { expect, test } from "electrobun-driver/test";
import { extract } from "tar";
import { findSdk } from "../../dist/driver/build/sdk.js";
import { compareSymbols } from "../../dist/driver/build/sdk-symbols.js";
import { withEnv } from "../native/support.ts";
import { makeApp, ROOT, writeFiles } from "../support/apps.ts";

const INSTALLED = join(ROOT, "node_modules", "electrobun");
const RPC_APP = {
  "src/bun/index.ts": `import { BrowserView, BrowserWindow } from "electrobun/bun";
const rpc = BrowserView.defineRPC({ handlers: { requests: { answer: () => 42 }, messages: {} } });
new BrowserWindow({ title: "Main", url: "views://main/index.html", rpc });`,
  "src/main/index.html": '<h1></h1><script src="index.js"></script>',
  "src/main/index.ts": `import { Electroview } from "electrobun/view";
const { rpc } = new Electroview({ rpc: Electroview.defineRPC({ handlers: { requests: {}, messages: {} } }) });
rpc.request.answer().then((answer) => (document.querySelector("h1").textContent = answer));`,
};

/** Runs `work` with a project on this SDK. */
const onSdk = (sdk: string, work: (app: string) => Promise<void>, files = RPC_APP) =>
  withEnv({ ELECTROBUN_DEVKIT: sdk, ELECTROBUN_RUNTIME: "headless", ELECTROBUN_BUNDLE: undefined }, () =>
    work(makeApp(files)),
  );

async function expectServed(sdk: string, launch) {
  await onSdk(sdk, async (folder) => {
    const app = await launch({ app: folder, runtime: "headless", failOn: "all" });
    const page = await app.firstWindow();
    await expect(page.getByRole("heading")).toHaveText("42");
    await app.browserWindow(page).resize(300, 200);
    await expect(page).toHaveWindowFrame({ width: 300, height: 200 });
    expect(await app.evaluate('globalThis[Symbol.for("electrobun-driver")].unserved')).toEqual([]);
    expect(compareSymbols(findSdk(folder)).gaps).toEqual([]);
  });
}

/** A copy of an SDK from which its own dependencies are found. */
const sdkFolder = () => join(makeApp(), "sdk");

test("the installed Electrobun runs, and headless serves all its symbols", ({ launch }) =>
  expectServed(INSTALLED, launch));

// Each needs a download of the Bun that it pins. 1.16.0 has a test among those of launching.
for (const version of process.env.ELECTROBUN_DEVKITS
  ? ["1.12.3", "1.13.1", "1.14.4", "1.15.1", "1.16.0"]
  : ["1.12.3"]) {
  test(`Electrobun ${version} runs, and headless serves all its symbols`, async ({ launch }) => {
    test.slow();
    const sdk = sdkFolder();
    writeFiles(sdk, { ".keep": "" });
    execSync(`npm pack electrobun@${version} --prefer-offline`, { cwd: sdk, stdio: "pipe" });
    await extract({ file: join(sdk, `electrobun-${version}.tgz`), cwd: sdk, strip: 1 });
    await expectServed(sdk, launch);
  });
}

for (const devkit of process.env.ELECTROBUN_DEVKITS?.split(delimiter) ?? [""]) {
  test(`the 2.x devkit ${basename(devkit)} runs, and headless serves all its symbols`, async ({ launch }) => {
    test.skip(
      !devkit,
      "Needs upstream: set ELECTROBUN_DEVKITS to the .hutch/devkit folders to check, separated as in PATH.",
    );
    await expectServed(devkit, launch);
  });
}
