import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { electrobun } from "electrobun-driver";
import { chromium } from "playwright-core";
import { findBrowser } from "../../dist/driver/host/browser.js";

export const APP = fileURLToPath(new URL("../app", import.meta.url));

export const PAGE = readFileSync(`${APP}/src/main/index.html`, "utf8").replace(/<script.*/, "");

export const click = (page) => page.getByRole("button").click();

/** Bare Playwright on the headless runtime's browser, with the app's page set as its content. */
export async function launchBare() {
  const { path, env } = await findBrowser();
  const browser = await chromium.launch({ executablePath: path, env: { ...process.env, ...env } });
  const page = await browser.newPage({ viewport: { width: 800, height: 600 } });
  await page.setContent(PAGE);
  return { browser, page };
}

/** Work for `race`: from a launch to the end of the first click. */
export const firstClick = (options) => async (clock) => {
  const app = await electrobun.launch({ app: APP, ...options });
  await click(await app.firstWindow());
  clock?.stop();
  await app.close();
};
