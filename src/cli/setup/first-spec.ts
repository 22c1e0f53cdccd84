/** The specs that `init` writes. */
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Project } from "../../../driver/internal.ts";
import { sourcesBelow } from "./folders.ts";

const FOR_WINDOW = `import { expect, test } from "electrobun-driver/test";

// "app" is a fresh launch of your app, and "page" is its first window as a Playwright page.
test("the app opens a window that shows something", async ({ app, page }) => {
  await expect(page.locator("body *").filter({ visible: true }).first()).toBeVisible();
  expect(await app.browserWindow(page).state()).toMatchObject({ visible: true });

  // What a test can do next:
  // await app.menu.click("File > Save");
  // await expect(page).toMatchBaseline("first-window");
});
`;

const FOR_TRAY = `import { expect, test } from "electrobun-driver/test";

// "app" is a fresh launch of your app.
test("the app shows a tray icon", async ({ app }) => {
  await expect.poll(() => app.trays()).not.toHaveLength(0);

  // What a test can do next:
  // await (await app.tray()).click("Settings");
  // const page = await app.firstWindow();
});
`;

function livesInTray({ folder, config: { build } }: Project): boolean {
  const entry = build?.cottontail?.entrypoint ?? build?.bun?.entrypoint ?? "src/bun/index.ts";
  const code = sourcesBelow(dirname(resolve(folder, entry))).map((file) => readFileSync(file, "utf8"));
  return code.some((text) => /\bnew (\w+\.)?Tray\(/.test(text)) && !code.some((text) => text.includes("BrowserWindow"));
}

export function firstSpec(project: Project | undefined): string {
  return project && livesInTray(project) ? FOR_TRAY : FOR_WINDOW;
}

/** The spec of `init --release`. `artifacts` is the folder of the new release. */
export function updateSpec(artifacts: string): string {
  return `import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "electrobun-driver/test";

// The installer of the release that people have now, or a folder that holds it. Without it, this test is left out.
const { LAST_RELEASE } = process.env;

if (LAST_RELEASE) test("the last release updates to this one, and keeps its data", async ({ launch }) => {
  test.setTimeout(300_000);
  const app = await launch({ app: LAST_RELEASE, runtime: "native" });

  // Replace this file with what a person makes in your app, and check below that the new version shows it.
  const data = () => app.evaluate<string>(({ Utils }) => Utils.paths.userData);
  mkdirSync(await data(), { recursive: true });
  writeFileSync(\`\${await data()}/before.txt\`, "");

  await app.updater.serve({ release: ${JSON.stringify(artifacts)} });
  // If your app has a button for these steps, press that instead.
  const found = await app.evaluate(({ Updater }) => Updater.checkForUpdate());
  expect(found, "the last release finds an update").toMatchObject({ updateAvailable: true });
  await app.evaluate(({ Updater }) => Updater.downloadUpdate(), undefined, { timeout: 120_000 });
  expect(await app.evaluate(({ Updater }) => Updater.updateInfo().error || "")).toBe("");
  const restarted = app.waitForEvent("restart", { timeout: 120_000 });
  // This call ends the process, so it cannot be awaited.
  await app.evaluate(({ Updater }) => void setTimeout(Updater.applyUpdate));
  await restarted;

  expect(await app.updater.applied()).toBe(found.version);
  expect(existsSync(\`\${await data()}/before.txt\`), "the new version keeps the data in Utils.paths.userData").toBe(true);
});
`;
}
