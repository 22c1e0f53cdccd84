/** The scripts' config, with a project for each break that is to be tried. */
import type { App } from "electrobun-driver";
import { defineConfig, test } from "electrobun-driver/test";
import config from "../playwright.config.ts";

/** By a break's id, the pattern of the script to run on it. */
const trials: Record<string, string> = JSON.parse(process.env.PW_KITCHEN_TRIALS ?? "{}");
const isTrial = Object.keys(trials).length > 0;

function noteReached(app: App): void {
  // An app that only lists the suite is in no test.
  if (!process.env.TEST_WORKER_INDEX) return;
  const { annotations } = test.info();
  const note = (message: { text(): string }) => {
    const description = /^reached (\w+)$/.exec(message.text())?.[1];
    if (description) annotations.push({ type: "reached", description });
  };
  app.on("console", note).context().on("console", note);
}

export default defineConfig({
  ...config,
  testDir: "../e2e",
  globalSetup: "../support/sites.ts",
  projects: [
    // The suite is listed with the first project's options.
    { name: "intact", grep: isTrial ? /^$/ : /@converted/, use: { electrobun: { beforeStart: noteReached } } },
    ...Object.entries(trials).map(([id, script]) => ({
      name: id,
      grep: new RegExp(`(${script}) @converted`),
      use: { electrobun: { env: { KITCHEN_BREAK: id } } },
    })),
  ],
});
