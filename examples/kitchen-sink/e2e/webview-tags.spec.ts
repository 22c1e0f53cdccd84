import type { Locator, Page } from "@playwright/test";
import type { App, Rect } from "electrobun-driver";
import { automate, expect, test } from "electrobun-driver/test";
import { PNG } from "pngjs";
import { type Bug, despite } from "../support/bugs.ts";
import { isV2, strictly } from "../support/kitchen.ts";
import { browserOf, closeWith, colorAt, expectWindow, newestEntry, pointIn, press } from "../support/person.ts";
import { SITE_COLOR } from "../support/sites.ts";

test.use(strictly);

/** Only Chromium takes the flags that send public sites to loopback. */
const loadsSites = { platformCaveats: "requires CEF renderer" };

/** To within a pixel. */
const near = (value: number) => expect.closeTo(value, -0.31);

async function expectOnTag(app: App, site: Page, tag: Locator): Promise<void> {
  const { x, y, width, height } = (await tag.boundingBox()) as Rect;
  const frame = { x: near(x), y: near(y), width: near(width), height: near(height) };
  await expect.poll(async () => (await app.browserView(site).state()).frame, "it lies on its tag").toEqual(frame);
}

const tags = (page: Page) => page.locator("electrobun-webview");

async function siteIn(app: App, page: Page, index = 0): Promise<Page> {
  const site = await app.webview(tags(page).nth(index));
  await expect(site.getByRole("heading")).toHaveText("electrobun.dev");
  return site;
}

/** In 2.x the playground's tag starts on a page of the app's own. */
async function playgroundSite(app: App, page: Page): Promise<Page> {
  if (!isV2) return siteIn(app, page);
  const site = await app.webview(tags(page).first());
  await expect(site.locator("h1")).toHaveText("OOPIF Find Test Page");
  await press(page, "GitHub");
  await expect(site.locator("h1")).toHaveText("github.com");
  return site;
}

automate("Webview Tag playground", { ...loadsSites, title: "masks and passthrough" }, async ({ app, page }) => {
  await expectWindow(app, page, "Webview Tag Playground", { x: 100, y: 50, width: 800, height: 900 });
  const site = await playgroundSite(app, page);
  const open = await pointIn(tags(page).first(), { x: 100, y: 200 });
  const overlay = await pointIn(page.getByText("Mask Overlay 2"), { x: 8, y: 8 });
  const color = (point: typeof open) => () => colorAt(app, page, point);
  const clickLandsInSite = (point: typeof open) => async () => (await app.pageAt(page, point)) === site;

  await expect.poll(color(overlay), "the site covers the overlay").toBe(SITE_COLOR);
  await press(page, "Add Mask Selector");
  await expect.poll(color(overlay), "the overlay shows through the mask").toBe("#339933");
  await expect.poll(clickLandsInSite(overlay), "a click on the mask reaches the host").toBe(false);
  await expect.poll(async () => (await app.browserView(site).state()).masks, "both overlays do").toHaveLength(2);
  await expect.poll(color(open), "the rest of the site stays").toBe(SITE_COLOR);
  await press(page, "Remove Mask Selector");
  await expect.poll(color(overlay), "the site covers the overlay again").toBe(SITE_COLOR);

  for (const toggle of ["Toggle Transparent", "Toggle Hidden"]) {
    await press(page, toggle);
    await expect.poll(color(open), `${toggle} takes the site away`).not.toBe(SITE_COLOR);
    await press(page, toggle);
    await expect.poll(color(open), `${toggle} brings it back`).toBe(SITE_COLOR);
  }

  await press(page, "Toggle Passthrough");
  await expect.poll(clickLandsInSite(open), "a click passes through").toBe(false);
  await expect.poll(color(open), "the site still shows").toBe(SITE_COLOR);
  await press(page, "Toggle Passthrough");
  await expect.poll(clickLandsInSite(open), "a click lands in the site again").toBe(true);
  await closeWith(page.locator("#doneBtn"));
});

automate("Webview Tag playground", { ...loadsSites, title: "navigation" }, async ({ app, page }) => {
  const site = await playgroundSite(app, page);
  const heading = site.getByRole("heading");
  async function expectHistory(back: boolean, forward: boolean) {
    await press(page, "Check Nav State");
    await expect(page.locator("#navState")).toHaveText(`canGoBack: ${back}, canGoForward: ${forward}`);
  }

  await expectHistory(isV2, false);
  await press(page, "eggbun.sh");
  await expect(heading).toHaveText("eggbun.sh");
  await press(page, "GitHub");
  await expect(site).toHaveURL("https://github.com/blackboardsh/electrobun");
  await expectHistory(true, false);

  await press(page, "Go Back");
  await expect(heading).toHaveText("eggbun.sh");
  await expectHistory(true, true);
  await press(page, "Go Forward");
  await expect(heading).toHaveText("github.com");

  await heading.evaluate((element) => element.replaceChildren("edited"));
  await press(page, "Reload");
  await expect(heading).toHaveText("github.com");
});

const STUCK_FIND: Bug = { what: "Find Next and Find Prev never move to a match.", versions: ["1.18.1"], on: "cef" };

automate("Webview Tag playground", { ...loadsSites, title: "find" }, async ({ app, page }) => {
  const site = await playgroundSite(app, page);
  /** The pixels of each of the site's three equal lines. */
  async function lines(): Promise<string[]> {
    const { data } = PNG.sync.read(await app.screenshot(site.locator("main")));
    return [0, 1, 2].map((line) => data.toString("base64", (line * data.length) / 3, ((line + 1) * data.length) / 3));
  }
  const currentMatch = async () =>
    (await lines()).findIndex((line, _, all) => all.filter((one) => one === line).length === 1);
  const plain = (await lines()).join();
  const isMarked = async () => (await lines()).join() !== plain;

  await page.locator("#findInput").fill("CARROT");
  await press(page, "Find");
  await expect.poll(isMarked, "Find marks the text, whatever its case").toBe(true);
  await despite(app, STUCK_FIND, /Find Next goes.*Received: -1/s, async () => {
    // CEF's first search marks every match, and goes to none.
    const first = (await currentMatch()) + 1;
    for (const [button, match] of [
      ["Find Next", first],
      ["Find Next", first + 1],
      ["Find Prev", first],
    ] as const) {
      await press(page, button);
      await expect.poll(currentMatch, { message: `${button} goes to match ${match + 1}`, timeout: 8000 }).toBe(match);
    }
  });
  await press(page, "Stop Find");
  await expect.poll(isMarked, "Stop Find takes the marks away").toBe(false);
});

automate("Webview Tag playground", { ...loadsSites, title: "the webview follows its tag" }, async ({ app, page }) => {
  const site = await playgroundSite(app, page);
  if (isV2) await expect(page.getByRole("status")).toContainText("Effective renderer: CEF");
  const tag = tags(page).first();
  await expectOnTag(app, site, tag);
  await page.evaluate(() => scrollBy(0, 120));
  await expectOnTag(app, site, tag);
  await app.browserWindow(page).resize(500, 700);
  await expect.poll(() => page.evaluate(() => innerWidth), "the page follows its window").toBe(500);
  await expectOnTag(app, site, tag);
  expect(await page.evaluate(() => [scrollBy(15, 0), scrollX][1]), "the page scrolls sideways").toBe(15);
  await expectOnTag(app, site, tag);
});

automate(
  "Webview Tag playground",
  { title: "DevTools", platformCaveats: ["requires native runtime", loadsSites.platformCaveats] },
  async ({ app, page }) => {
    await playgroundSite(app, page);
    const browser = await browserOf(page);
    const devTools = async () =>
      (await browser.send("Target.getTargets")).targetInfos.some(({ url }) => url.startsWith("devtools://"));
    for (const [button, open] of [
      ["Open DevTools", true],
      ["Close DevTools", false],
      ["Toggle DevTools", true],
      ["Toggle DevTools", false],
    ] as const) {
      await press(page, button);
      await expect.poll(devTools, `${button} ${open ? "opens" : "closes"} them`).toBe(open);
    }
  },
);

automate("Webview Tag playground", { ...loadsSites, title: "inline HTML and assets" }, async ({ app, page }) => {
  await expect(page.getByRole("img")).not.toHaveJSProperty("naturalWidth", 0);
  const inline = await app.webview(tags(page).last());
  await expect(inline.getByRole("heading")).toHaveText("Webview with inline HTML");
  await expect(inline.locator("body")).toContainText("Hello from preload script!");
});

automate("Host message playground", async ({ app, page }) => {
  await expectWindow(app, page, "Host Message Playground", { x: 150, y: 80, width: 700, height: 600 });
  const guest = await app.webview(tags(page));
  await expect(newestEntry(page)).toContainText("[loaded]");

  await press(guest, "Send Message to Host");
  await expect(newestEntry(page)).toContainText(/\[button-click\].*Hello from nested webview!/);
  await guest.keyboard.press("Shift+K");
  await expect(newestEntry(page)).toContainText(/\[keydown\].*"key":"K".*"shift":true/);
  await closeWith(page.locator("#doneBtn"));
});

automate("Session & partition playground", async ({ app, page }) => {
  await expectWindow(app, page, "Session & Partition Playground", { x: 100, y: 50, width: 900, height: 800 });
  await expect(tags(page)).toHaveCount(6);
  const views = await Promise.all((await tags(page).all()).map((tag) => app.webview(tag, { timeout: 45_000 })));
  const counters = () => Promise.all(views.map(async (view) => Number(await view.locator("#count").textContent())));
  // A and B share a partition, as do C and D. E and F have one each.
  const [a, b, c, d, e, f] = views as [Page, Page, Page, Page, Page, Page];
  const steps: [Page, string, number[]][] = [
    [a, "+", [1, 1, 0, 0, 0, 0]],
    [b, "+", [2, 2, 0, 0, 0, 0]],
    [c, "-", [2, 2, -1, -1, 0, 0]],
    [e, "+", [2, 2, -1, -1, 1, 0]],
    [f, "-", [2, 2, -1, -1, 1, -1]],
    [d, "Reset", [2, 2, 0, 0, 1, -1]],
  ];
  for (const [view, button, expected] of steps) {
    await tags(page).nth(views.indexOf(view)).scrollIntoViewIfNeeded();
    await press(view, button);
    await expect.poll(counters, "only webviews of one partition share a counter").toEqual(expected);
  }
  await closeWith(page.locator("#doneBtn"));
});

automate("Webview Settings playground", loadsSites, async ({ app, page }) => {
  await expectWindow(app, page, "Webview Settings Playground", { x: 150, y: 50, width: 700, height: 800 });
  const status = page.locator(".card-status");
  async function seen() {
    const point = await pointIn(tags(page), { x: 300, y: 100 });
    const shows = (await colorAt(app, page, point)) === SITE_COLOR;
    return { shows, takesClicks: (await app.pageAt(page, point)) !== page };
  }
  async function remove() {
    await press(page, "-");
    await expect.poll(() => app.webviews().length, "the removed webview is gone").toBe(0);
    await expect(page.locator("#emptyMsg")).toBeVisible();
  }

  await page.locator("#optWidth").fill("400");
  await page.locator("#optHeight").fill("200");
  await press(page, "+ Add Webview");
  const plain = await siteIn(app, page);
  await expect(plain).toHaveWebviewState({ frame: { width: 400, height: 200 }, sandbox: false });
  await expect.poll(seen).toEqual({ shows: true, takesClicks: true });
  for (const [name, effect] of [
    ["Transparent", { shows: false }],
    ["Passthrough", { shows: true, takesClicks: false }],
    ["Hidden", { shows: false, takesClicks: false }],
  ] as const) {
    await press(page, `Toggle ${name}`);
    await expect(status).toHaveText(name.toLowerCase());
    await expect.poll(seen, `the webview is ${name.toLowerCase()}`).toMatchObject(effect);
    await press(page, `Toggle ${name}`);
    await expect.poll(seen, "the webview is as it was").toEqual({ shows: true, takesClicks: true });
  }

  await press(page, "+ Add Webview");
  const second = await siteIn(app, page, 1);
  await page.locator(".remove-btn").first().click();
  await expect.poll(() => plain.isClosed(), "the button removes its own card's webview").toBe(true);
  await expectOnTag(app, second, tags(page));
  await remove();

  for (const setting of ["transparent", "passthrough", "sandbox"]) await page.getByLabel(setting).check();
  await page.getByLabel("renderer").selectOption("native");
  await press(page, "+ Add Webview");
  const preset = await siteIn(app, page);
  await expect(preset).toHaveWebviewState({ transparent: true, passthrough: true, sandbox: true });
  await expect.poll(seen).toEqual({ shows: false, takesClicks: false });
  await press(page, "Toggle Transparent");
  await expect.poll(seen).toEqual({ shows: true, takesClicks: false });
  await remove();
  await closeWith(page.locator("#doneBtn"));
});

automate(isV2 ? "Multi-window OOPIF load test" : "Multi-window CEF OOPIF test", loadsSites, async ({ app, person }) => {
  // Nothing here moves the mouse, as the instructions demand.
  for (const number of [1, 2, 3]) {
    const title = `${isV2 ? "OOPIF" : "CEF"} Test Window ${number}`;
    const page = await app.window({ title });
    const frame = { x: 100 + (number - 1) * 420, y: 100, width: 400, height: 450 };
    await expectWindow(app, page, title, frame, { alwaysOnTop: false });
    const site = await app.webview(tags(page));
    await expect(site.getByRole("heading")).toHaveText("blackboard.sh");
    await expect(page.locator("#windowId")).toHaveText(String(number));
    await expect(page.locator(".status-dot.success"), "both dots are green").toHaveCount(2);
    const corner = await pointIn(tags(page), { x: 4, y: 4 });
    await expect.poll(() => colorAt(app, page, corner), "the site is drawn").toBe(SITE_COLOR);
  }
  await expect.poll(person.log).toContain(`Results: 3/3 OOPIFs loaded, 0 ${isV2 ? "failed" : "timed out"}`);
  if (isV2) for (const page of app.windows()) await app.browserWindow(page).close();
});
