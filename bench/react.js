/** Twenty tests of a React and Vite app with RPC, each with a fresh app. The front end is built before the clock starts. */
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Cleanup } from "../dist/driver/host/cleanup.js";
import { displayFor } from "../dist/driver/host/desktop.js";
import { openBundle } from "../dist/driver/runtimes/native/release.js";
import { alone, ship } from "./support/alone.js";
import { command, DRIVER, PLAYWRIGHT, projects } from "./support/commands.js";
import { race } from "./support/race.js";

const APP = fileURLToPath(new URL("react-app", import.meta.url));
const TESTS = 20;
const ROUNDS = { rounds: 3, warmUp: 1 };

const showBuilt = (ours) => `async ({ page }) => {
  await page.addInitScript("{ const todos = []; window.stubbedRequests = { add: async (text) => todos.push(text) && [...todos] }; }");
  await page.route("**", (route) => route.fulfill({ path: ${JSON.stringify(join(ours, "dist"))} + new URL(route.request().url()).pathname }));
  await page.goto("http://app.localhost/index.html");
}`;

export default async function react() {
  const cleanup = new Cleanup();
  try {
    const { ours, bare, browserEnv, floorEnv } = await projects(cleanup, APP, showBuilt);
    const tests = (...flags) => command(DRIVER, ours, TESTS, {}, flags);
    const headless = await race(tests("--runtime=headless"), command(PLAYWRIGHT, bare, TESTS, browserEnv), {
      ...ROUNDS,
      floor: command(PLAYWRIGHT, bare, TESTS, floorEnv),
    });
    const rows = [{ work: "20 tests of a React app", peer: "bare playwright test", target: 1.2, ...headless }];
    const bundle = process.env.ELECTROBUN_GTK_BUNDLE && (await openBundle(process.env.ELECTROBUN_GTK_BUNDLE));
    if (!bundle) {
      console.log("React on WebKitGTK: not run. It needs ELECTROBUN_GTK_BUNDLE, a flat build without CEF.");
      return rows;
    }
    const once = alone(bundle, await ship(bundle, cleanup, ours), await displayFor({}, cleanup));
    const twenty = async () => {
      for (let count = 0; count < TESTS; count++) await once({ start() {}, stop() {} });
    };
    const native = await race(tests(`--bundle=${bundle.root}`), twenty, ROUNDS);
    return [...rows, { work: "the same 20 on WebKitGTK", peer: "the app alone, 20 times", target: 1, ...native }];
  } finally {
    await cleanup.run();
  }
}
