import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { electrobun, keepWarm } from "electrobun-driver";
import { APP, click } from "./support/app.js";
import { race } from "./support/race.js";

const COMMAND = fileURLToPath(new URL("../bin/electrobun-driver.js", import.meta.url));
const ROUNDS = { rounds: 5, warmUp: 1 };

const inApp =
  (work) =>
  (count) =>
  async ({ start, stop }) => {
    const app = await electrobun.launch({ app: APP, runtime: "headless" });
    const page = await app.firstWindow();
    await click(page);
    start();
    await work(app, page, count);
    stop();
    await app.close();
  };

const windows = inApp(async (app, _, count) => {
  for (let index = 0; index < count; index++) {
    const title = `Window ${index}`;
    await app.evaluate(
      ({ BrowserWindow }, title) => new BrowserWindow({ title, url: "views://main/index.html" }).id,
      title,
    );
    await click(await app.window({ title }));
  }
});

const tags = inApp(async (app, page, count) => {
  for (let index = 0; index < count; index++) {
    await page.evaluate(() =>
      document.body.insertAdjacentHTML("beforeend", '<electrobun-webview src="views://main/index.html">'),
    );
    await click(await app.webview(page.locator("electrobun-webview").last()));
  }
});

const messages = inApp(async (app, page, count) => {
  const last = app.rpc.waitFor({ type: "response", result: count }, { timeout: 0 });
  await page.evaluate(async (count) => {
    for (let index = 1; index <= count; index++) await rpc.request.echo(index);
  }, count);
  await last;
});

const tests = (count) => () => {
  const { ELECTROBUN_DRIVER_RUN, ...inherited } = process.env;
  const flags = ["--runtime=headless", "--workers=1", "--reporter=dot", "--output=../../test-results/bench"];
  return promisify(execFile)(process.execPath, [COMMAND, "test", ...flags], {
    cwd: APP,
    env: { ...inherited, TESTS: count },
  });
};

export default async function scale() {
  const stop = keepWarm();
  const rows = [];
  for (const [what, count, work] of [
    ["windows", 3, windows],
    ["tags", 3, tags],
    ["RPC requests", 1000, messages],
    ["tests", 3, tests],
  ]) {
    rows.push({
      work: `${count * 10} ${what}`,
      peer: `${count} ${what}`,
      target: 11,
      ...(await race(work(count * 10), work(count), ROUNDS)),
    });
  }
  await stop();
  return rows;
}
