import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { keepWarm } from "electrobun-driver";
import { Cleanup } from "../dist/driver/host/cleanup.js";
import { displayFor } from "../dist/driver/host/desktop.js";
import { openBundle } from "../dist/driver/runtimes/native/release.js";
import { alone, ship } from "./support/alone.js";
import { APP, click, firstClick, launchBare } from "./support/app.js";
import { mainProcessOf } from "./support/floor.js";
import { race } from "./support/race.js";

const ROUNDS = { rounds: 9, warmUp: 1 };
const headless = firstClick({ runtime: "headless" });

/** `beside` runs while the browser starts. */
const bareFirstClick =
  (beside = () => {}) =>
  async ({ stop }) => {
    const [{ browser, page }] = await Promise.all([launchBare(), beside()]);
    await click(page);
    stop();
    await browser.close();
  };

async function againstNative(path) {
  const cleanup = new Cleanup();
  cleanup.add(keepWarm());
  try {
    const bundle = await openBundle(path);
    const shipped = await ship(bundle, cleanup, APP);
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
        target: 1.1,
        ...(await race(native, peer, ROUNDS)),
      },
    ];
  } finally {
    await cleanup.run();
  }
}

export default async function launch() {
  const mainProcess = await mainProcessOf(APP);
  const floor = bareFirstClick(() => promisify(execFile)(...mainProcess));
  const cold = {
    work: "cold headless launch to first click",
    peer: "bare Playwright",
    target: 1.15,
    ...(await race(headless, bareFirstClick(), { floor })),
  };
  const { ELECTROBUN_BUNDLE } = process.env;
  if (!ELECTROBUN_BUNDLE) console.log("Native launches: not run. They need ELECTROBUN_BUNDLE, a flat build with CEF.");
  return [cold, ...(ELECTROBUN_BUNDLE ? await againstNative(ELECTROBUN_BUNDLE) : [])];
}
