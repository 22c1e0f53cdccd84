/** The spec that `init` writes. */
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
