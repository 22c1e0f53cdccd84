import { createHash } from "node:crypto";
import { once } from "node:events";
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import type { AddressInfo, Server } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { test as base } from "@playwright/test";
import { type App, electrobun } from "electrobun-driver";
import { findBrowser } from "../../dist/driver/host/browser.js";
import { findBun } from "../../dist/driver/host/bun.js";
import { Child } from "../../dist/driver/host/process.js";
import { scratch, writeFiles } from "../support/apps.ts";

const FAKE = fileURLToPath(new URL("fake", import.meta.url));
const BUN = "1.3.13";

/** Electrobun's launcher passes on no arguments, and turns a signal into an exit code. */
const launcher = (command: string) => `#!/bin/sh
cd "$(dirname "$0")"
ulimit -c 0
${command}
code=$?
[ $code -gt 128 ] && echo "Child process terminated by signal: $((code - 128))" >&2
exit $code
`;

const MAIN = `import { devToolsPort, startCef } from ${JSON.stringify(join(FAKE, "cef.js"))};
await startCef(devToolsPort());
new Worker(new URL("app/bun/index.js", import.meta.url).pathname, {});`;

const LAYOUTS = {
  linux: { bin: "bin", resources: "Resources", ending: "so", cef: "bin/libcef.so" },
  win: { bin: "bin", resources: "Resources", ending: "dll", cef: "bin/libcef.dll" },
  macos: {
    bin: "Contents/MacOS",
    resources: "Contents/Resources",
    ending: "dylib",
    cef: "Contents/Frameworks/Chromium Embedded Framework.framework/Chromium Embedded Framework",
  },
};

interface Layout {
  os?: keyof typeof LAYOUTS;
  cef?: boolean;
  /** Given for 2.x. */
  mainProcess?: string;
  build?: object;
  files?: Record<string, string | Buffer>;
  root?: string;
}

/** The files of a bundle as Electrobun's build lays them out, with empty binaries. */
export function layOut({
  os = "linux",
  cef = true,
  mainProcess,
  build,
  files,
  root = scratch("Sample-dev"),
}: Layout = {}) {
  const { bin, resources, ending, cef: cefFile } = LAYOUTS[os];
  const version = mainProcess ? { mainProcess, electrobunVersion: "2.0.1" } : { bunVersion: BUN };
  writeFiles(root, {
    [`${bin}/launcher${os === "win" ? ".exe" : ""}`]: "",
    [`${bin}/libNativeWrapper.${ending}`]: "",
    ...(mainProcess && { [`${bin}/${os === "win" ? "" : "lib"}ElectrobunCore.${ending}`]: "" }),
    ...(cef && { [cefFile]: "" }),
    [`${resources}/main.js`]: MAIN,
    [`${resources}/build.json`]: JSON.stringify({ defaultRenderer: cef ? "cef" : "native", ...version, ...build }),
    ...files,
  });
  return root;
}

/** A Linux bundle that runs, on the stand-ins of fake/. */
export async function fakeBundle(layout: Layout = {}) {
  const inBun = (layout.mainProcess ?? "bun") === "bun";
  const command = inBun ? `./bun --preload "${FAKE}/library.js" ../Resources/main.js` : `./bun "${FAKE}/cef.js"`;
  const root = layOut({ ...layout, files: { "bin/launcher": launcher(command), ...layout.files } });
  chmodSync(join(root, "bin/launcher"), 0o755);
  symlinkSync(await findBun(BUN), join(root, "bin/bun"));
  return root;
}

/** The names and contents of the files in a folder. */
export function contentsOf(folder: string) {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(
    files.map((name) => [
      name,
      createHash("sha1")
        .update(readFileSync(join(folder, name)))
        .digest("hex"),
    ]),
  );
}

export async function listen(server: Server) {
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return (server.address() as AddressInfo).port;
}

/** Has the stand-in for CEF do something. */
export function tell(port: number, action: string, view = {}) {
  return fetch(`http://127.0.0.1:${port}/fake/${action}`, { method: "POST", body: JSON.stringify(view) });
}

export const portOf = (output: string[]) => Number(/Fake CEF on port (\d+)/.exec(output.join("\n"))?.[1]);

interface Fixtures {
  /** Launches a fake bundle. It draws nothing, so it needs no display. */
  launchFake(options: Parameters<typeof electrobun.launch>[0]): Promise<App>;
  /** Starts the stand-in for CEF with these views, as an app that a person has started. */
  running(views: object[], files?: Layout["files"]): Promise<{ port: number; child: Child }>;
}

// biome-ignore-start lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
export const test = base.extend<Fixtures>({
  async launchFake({}, use) {
    base.skip(process.platform !== "linux", "Other system: the fake bundles have the layout of Linux.");
    const FAKE_BROWSER = JSON.stringify(await findBrowser());
    const apps: App[] = [];
    await withEnv({ DISPLAY: ":none", ELECTROBUN_DEVKIT: undefined }, () =>
      use(async (options) => {
        const app = await electrobun.launch({ headed: true, ...options, env: { FAKE_BROWSER, ...options.env } });
        apps.push(app);
        return app;
      }),
    );
    for (const app of apps) await app.close();
  },
  async running({}, use) {
    const children: Child[] = [];
    await use(async (views, files) => {
      const env = {
        ...process.env,
        FAKE_BROWSER: JSON.stringify(await findBrowser()),
        FAKE_VIEWS: JSON.stringify(views),
        TMPDIR: scratch(),
      };
      const child = new Child(await findBun(BUN), [join(FAKE, "cef.js")], { cwd: join(layOut({ files }), "bin"), env });
      children.push(child);
      await base.expect.poll(() => portOf(child.output.all()), { timeout: 30_000, intervals: [20] }).toBeGreaterThan(0);
      return { port: portOf(child.output.all()), child };
    });
    for (const child of children) await child.kill();
  },
});
// biome-ignore-end lint/correctness/noEmptyPattern: as above

/** Runs `work` with these variables changed in this process. */
export async function withEnv<T>(changes: Record<string, string | undefined>, work: () => Promise<T>) {
  const set = (values: typeof changes) => {
    for (const [name, value] of Object.entries(values)) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  };
  const before = Object.fromEntries(Object.keys(changes).map((name) => [name, process.env[name]]));
  set(changes);
  try {
    return await work();
  } finally {
    set(before);
  }
}
