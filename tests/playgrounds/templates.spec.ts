/**
 * Upstream's templates, unmodified, on headless. ELECTROBUN_CHECKOUT names a checkout of blackboardsh/electrobun whose
 * templates have their dependencies installed. Those that use WGPU are left out, since headless has none.
 */
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { expect, test } from "electrobun-driver/test";

const checkout = process.env.ELECTROBUN_CHECKOUT;
const templates = resolve(checkout ?? "", "templates");
test.skip(
  !checkout,
  "Needs upstream: set ELECTROBUN_CHECKOUT to a checkout of Electrobun with its templates' dependencies installed.",
);

const covered = [];

function template(name, behaviour, body) {
  covered.push(name);
  test.describe(name, () => {
    test.use({ electrobun: { app: join(templates, name), runtime: "headless" } });
    // Several run a Vite build first.
    test.slow();
    test(behaviour, body);
  });
}

/** The templates' scripts are modules, which attach their listeners after the buttons appear. */
const loaded = (page) => page.waitForLoadState("load");

template("hello-world", "shows its page and follows a link", async ({ app, page }) => {
  await expect(page).toHaveWindowTitle("Hello Electrobun!");
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Hello Electrobun!");
  await expect(page.locator(".container")).not.toHaveCSS("max-width", "none");
  expect(await app.output()).toContain("Hello Electrobun app started!");

  await page.route("https://github.com/**", (route) =>
    route.fulfill({ contentType: "text/html", body: "<h1>Source</h1>" }),
  );
  await page.getByRole("link", { name: "GitHub Repository" }).click();
  await expect(page.getByRole("heading")).toHaveText("Source");
});

template("multi-window", "opens a child, trades messages with it and closes it", async ({ app, page }) => {
  await loaded(page);
  await page.getByRole("button", { name: "Open New Window" }).click();
  const child = await app.window({ title: "Child Window 1" });
  await expect(child.locator("#window-title")).toHaveText("Child Window 1 (#1)");

  await page.locator("#target-window").selectOption("1");
  await page.locator("#message-input").fill("Ping");
  await page.getByRole("button", { name: "Send" }).click();
  await expect(child.locator("#messages")).toHaveText("Main Window: Ping");

  await child.locator("#message-input").fill("Pong");
  await child.getByRole("button", { name: "Send to Main" }).click();
  await expect(page.locator(".message-entry").last()).toHaveText("Child 1: Pong");

  await page.getByRole("button", { name: "Close" }).click();
  await expect(app).toHaveWindowCount(1);
  await expect(page.locator(".child-item")).toHaveCount(0);
});

template("notes-app", "saves, exports and deletes a note", async ({ app, page }, testInfo) => {
  await loaded(page);
  await page.locator("#new-note").click();
  await expect(page.locator("#note-title")).toBeFocused();
  await page.locator("#note-title").fill("Groceries");
  await page.locator("#note-content").fill("Milk and bread");
  await expect(page.locator(".note-item-preview")).toHaveText("Milk and bread");

  await page.reload();
  await page.getByText("Groceries").click();
  await expect(page.locator("#note-content")).toHaveValue("Milk and bread");

  const folder = testInfo.outputPath("export");
  mkdirSync(folder);
  app.once("dialog", (dialog) => dialog.choose([folder]));
  await page.getByRole("button", { name: "Export" }).click();
  await expect(() => expect(readFileSync(join(folder, "Groceries.txt"), "utf8")).toBe("Milk and bread")).toPass();

  await page.getByRole("button", { name: "Delete" }).click();
  await expect(page.locator(".note-item")).toHaveCount(0);
});

async function count(page) {
  const counter = page.getByRole("button", { name: "Count:" });
  await counter.click();
  await counter.click();
  await expect(counter).toHaveText("Count: 2");
  await page.getByRole("button", { name: "Reset" }).click();
  await expect(counter).toHaveText("Count: 0");
}

template("react-tailwind-vite", "counts clicks, styled by its own Tailwind build", async ({ page }) => {
  await expect(page).toHaveWindowTitle("React + Tailwind + Vite");
  await expect(page.getByRole("button", { name: "Count:" })).toHaveCSS("background-color", "rgb(79, 70, 229)");
  await count(page);
});

for (const name of ["angular", "solid", "svelte", "tailwind-vanilla", "vanilla-vite", "vue"]) {
  template(name, "counts clicks", ({ page }) => count(page));
}

template("bunny", "opens the docs when it is clicked", async ({ app, page }) => {
  await loaded(page);
  await page.locator("#scene").click();
  await expect(app).toHaveShellCall({ kind: "openExternal", target: /^https:/ });
});

template("multitab-browser", "opens an address in a tab", async ({ app, page }) => {
  const site = createServer((_, response) => response.setHeader("content-type", "text/html").end("<h1>A site</h1>"));
  await once(site.listen(0, "127.0.0.1"), "listening");
  try {
    await loaded(page);
    await page.locator("#url-bar").fill(`http://127.0.0.1:${site.address().port}/`);
    await page.locator("#url-bar").press("Enter");
    const tab = await app.webview(page.locator("electrobun-webview"));
    await expect(tab.getByRole("heading")).toHaveText("A site");
    await page.locator(".tab-close").click();
    await expect(page.locator("electrobun-webview")).toHaveCount(0);
  } finally {
    site.close();
  }
});

template("photo-booth", "switches to screen capture", async ({ page }) => {
  await expect(page.locator("#status")).toContainText("Start Camera");
  await page.getByRole("button", { name: "Screen Capture" }).click();
  await expect(page.locator("#captureBtn")).toHaveText("Take Screenshot");
});

template("sqlite-crud", "keeps a todo in its database", async ({ page }) => {
  await loaded(page);
  await page.locator("#new-todo").fill("Water the plants");
  await page.getByRole("button", { name: "Add" }).click();
  await expect(page.getByRole("listitem")).toContainText("Water the plants");
  await page.reload();
  await expect(page.getByRole("listitem")).toContainText("Water the plants");
});

template("tray-app", "opens a link from its tray menu", async ({ app }) => {
  const tray = await app.tray();
  await tray.click("Electrobun Docs");
  await expect(app).toHaveShellCall({ kind: "openExternal", target: "https://electrobun.dev" });
});

test("no template without WGPU is left out", () => {
  const folders = readdirSync(templates, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const names = folders.map(({ name }) => name).filter((name) => !name.includes("wgpu"));
  expect(covered.toSorted()).toEqual(names.sort());
});
