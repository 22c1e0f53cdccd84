import { electrobun } from "electrobun-driver";
import { APP, click, launchBare } from "./support/app.js";
import { race } from "./support/race.js";

const BATCH = 20;

export default async function actions() {
  const app = await electrobun.launch({ app: APP, runtime: "headless", failOn: "all" });
  const bare = await launchBare();
  try {
    const page = await app.firstWindow();
    const rows = [];
    for (const [work, count, act] of [
      ["click", 1, click],
      [`fill, ${BATCH} times`, BATCH, (page, index) => page.getByLabel("Name").fill(`Name ${index}`)],
      [`evaluate, ${BATCH} times`, BATCH, (page, index) => page.evaluate((index) => index + 1, index)],
    ]) {
      const on = (page) => async () => {
        for (let index = 0; index < count; index++) await act(page, index);
      };
      rows.push({
        work,
        peer: "bare Playwright",
        target: 1.05,
        ...(await race(on(page), on(bare.page), { rounds: 101 })),
      });
    }
    return rows;
  } finally {
    await Promise.all([app.close(), bare.browser.close()]);
  }
}
