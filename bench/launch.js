import { once } from "node:events";
import { join } from "node:path";
import { keepWarm } from "electrobun-driver";
import { buildProject } from "../dist/driver/build/index.js";
import { Cleanup } from "../dist/driver/host/cleanup.js";
import { run } from "../dist/driver/host/command.js";
import { displayFor } from "../dist/driver/host/desktop.js";
import { copyTree, replaceFile, temporaryFolder } from "../dist/driver/host/files.js";
import { privateHome } from "../dist/driver/host/home.js";
import { Child } from "../dist/driver/host/process.js";
import { openBundle } from "../dist/driver/runtimes/native/release.js";
import { APP, click, firstClick, launchBare } from "./support/app.js";
import { race } from "./support/race.js";

const ROUNDS = { rounds: 9, warmUp: 1 };
const headless = firstClick({ runtime: "headless" });

async function bareFirstClick({ stop }) {
  const { browser, page } = await launchBare();
  await click(page);
  stop();
  await browser.close();
}

/** The bench's app as a build would ship it, with nothing of the driver's in it. */
async function ship(bundle, cleanup) {
  const { project, app } = await buildProject(APP);
  const root = join(temporaryFolder(cleanup), "shipped");
  const code = join(root, bundle.resources, "app");
  copyTree(bundle.root, root, { skip: [join(bundle.root, bundle.resources, "app")], mayLink: () => true });
  copyTree(join(app, "views"), join(code, "views"));
  const entry = join(temporaryFolder(cleanup), "build.js");
  const options = { entrypoints: [join(APP, "src/bun/index.ts")], outdir: join(code, "bun"), target: "bun" };
  replaceFile(
    entry,
    `const imports = ${JSON.stringify(project.sdk.imports)};
    const setup = (build) => build.onResolve({ filter: /^electrobun/ }, ({ path }) => ({ path: imports[path] }));
    await Bun.build({ ...${JSON.stringify(options)}, plugins: [{ name: "sdk", setup }] });`,
  );
  await run("The build", project.bun, [entry]);
  return root;
}

/** The app with no driver, in an empty home, until it prints its first dom-ready. */
const alone =
  (bundle, root, display) =>
  async ({ start, stop }) => {
    const cleanup = new Cleanup();
    const folder = temporaryFolder(cleanup);
    const env = { ...process.env, ...privateHome(join(folder, "home"), join(folder, "tmp")), ...display.env };
    start();
    const child = new Child(join(root, bundle.launcher), [], { cwd: join(root, bundle.bin), env });
    cleanup.add(() => child.kill());
    child.onLine = (line) => line === "dom-ready" && child.process.emit("ready");
    const ended = child.exited.then(() => Promise.reject(new Error(`The app ended.${child.tail()}`)));
    await Promise.race([once(child.process, "ready"), ended]);
    stop();
    await cleanup.run();
  };

async function againstNative(path) {
  const cleanup = new Cleanup();
  cleanup.add(keepWarm());
  try {
    const bundle = await openBundle(path);
    const shipped = await ship(bundle, cleanup);
    const native = firstClick({ app: shipped, runtime: "native" });
    const peer = alone(bundle, shipped, await displayFor({}, cleanup));
    return [
      {
        work: "a fresh app for the next test, headless",
        peer: "a native CEF launch",
        target: 0.33,
        ...(await race(headless, native, ROUNDS)),
      },
      {
        work: "native launch to first click",
        peer: "the app alone, to dom-ready",
        target: 1.2,
        ...(await race(native, peer, ROUNDS)),
      },
    ];
  } finally {
    await cleanup.run();
  }
}

export default async function launch() {
  const cold = {
    work: "cold headless launch to first click",
    peer: "bare Playwright",
    target: 1.15,
    ...(await race(headless, bareFirstClick)),
  };
  const { ELECTROBUN_BUNDLE } = process.env;
  if (!ELECTROBUN_BUNDLE) console.log("Native launches: not run. They need ELECTROBUN_BUNDLE, a flat build with CEF.");
  return [cold, ...(ELECTROBUN_BUNDLE ? await againstNative(ELECTROBUN_BUNDLE) : [])];
}
