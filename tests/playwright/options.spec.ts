// Each option of Playwright's `use` works, or says that it cannot.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { SUPPORT } from "../../dist/driver/pages/context/options.js";
import { WITHOUT_EFFECT, WORKING } from "../../dist/src/test/use-options.js";
import { makeApp, ROOT, scratch } from "../support/apps.ts";
import { expect, test } from "../support/lab.ts";
import { isWebKit } from "./support.ts";

function fieldsOf(file: string, name: string) {
  const types = readFileSync(join(ROOT, "node_modules", file), "utf8");
  const [body] = new RegExp(`^export interface ${name} \\{$[^]*?^\\}`, "m").exec(types);
  return [...body.matchAll(/^ {2}(\w+)\??:/gm)].map(([, field]) => field);
}

test("every option that Playwright has is accounted for, here and in the manual", () => {
  const all = new Set([
    ...fieldsOf("playwright/types/test.d.ts", "PlaywrightTestOptions"),
    ...fieldsOf("playwright/types/test.d.ts", "PlaywrightWorkerOptions"),
    ...fieldsOf("playwright-core/types/types.d.ts", "BrowserContextOptions"),
  ]);
  expect([...Object.keys(SUPPORT), ...Object.keys(WITHOUT_EFFECT), ...WORKING].sort()).toEqual([...all].sort());
  const manual = readFileSync(join(ROOT, "docs", "support.md"), "utf8");
  expect([...all].filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

const PROBE = `<!doctype html><script>
  const media = (query) => matchMedia(query).matches;
  window.first = {
    colorScheme: media("(prefers-color-scheme: dark)"),
    contrast: media("(prefers-contrast: more)"),
    reducedMotion: media("(prefers-reduced-motion: reduce)"),
    forcedColors: media("(forced-colors: active)"),
    hasTouch: navigator.maxTouchPoints > 0,
    locale: navigator.language === "de-DE" && (1.5).toLocaleString() === "1,5",
    timezoneId: Intl.DateTimeFormat().resolvedOptions().timeZone === "Asia/Tokyo",
    userAgent: navigator.userAgent === "Probe/1",
    deviceScaleFactor: devicePixelRatio === 2,
    screen: screen.width === 2000,
    storageState: localStorage.user === "demo",
  };
</script><p hidden>Twice</p><p>Twice</p>`;

const EMULATED = {
  ...{ colorScheme: "dark", contrast: "more", reducedMotion: "reduce", forcedColors: "active", hasTouch: true },
  ...{ locale: "de-DE", timezoneId: "Asia/Tokyo", userAgent: "Probe/1", deviceScaleFactor: 2 },
  screen: { width: 2000, height: 1000 },
  storageState: { cookies: [], origins: [{ origin: "views://main", localStorage: [{ name: "user", value: "demo" }] }] },
  geolocation: { latitude: 52.5, longitude: 13.4 },
  permissions: ["geolocation"],
  locateOnlyVisible: true,
};

const homes = { fresh: () => ({}), kept: () => ({ userDataDir: scratch("home") }) };
const isNoted = (app, name: string) => app.notes().some((note) => note.includes(`"${name}" has no effect on`));

for (const [home, options] of Object.entries(homes)) {
  test.describe(`with a ${home} home`, () => {
    test.use(EMULATED);

    test("a page's first script sees each emulation option, or a note names it", async ({ launch }) => {
      const app = await launch({ app: makeApp({ "src/main/index.html": PROBE }), ...options() });
      const page = await app.firstWindow();
      await expect(page.getByText("Twice")).toHaveCount(1);
      const seen = await page.evaluate("first");
      const missing = Object.keys(seen).filter((name) => !seen[name]);
      expect(missing).toEqual(isWebKit(app) ? ["forcedColors", "hasTouch", "screen"] : []);
      expect(Object.keys(seen).filter((name) => isNoted(app, name))).toEqual(missing);
      if (isWebKit(app)) return expect(isNoted(app, "geolocation") && isNoted(app, "permissions")).toBe(true);
      const latitude = () =>
        new Promise((resolve, reject) =>
          navigator.geolocation.getCurrentPosition(
            ({ coords }) => resolve(coords.latitude),
            ({ message }) => reject(message),
          ),
        );
      expect(await page.evaluate(latitude)).toBe(52.5);
    });
  });

  test(`the network options reach a site, with a ${home} home`, async ({ launch }) => {
    const server = createServer(({ headers, url }, response) => {
      if (url === "/locked" && !headers.authorization)
        return void response.writeHead(401, { "www-authenticate": "Basic" }).end();
      const policy = { "content-type": "text/html", "content-security-policy": "script-src 'none'" };
      response
        .writeHead(200, policy)
        .end(
          `<head></head><h1>${headers["x-probe"]} ${headers.cookie}</h1><p>${headers.authorization}</p><script>document.title = "ran"</script>`,
        );
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const cookie = {
      name: "id",
      value: "7",
      domain: "127.0.0.1",
      path: "/",
      expires: -1,
      httpOnly: true,
      secure: false,
      sameSite: "Lax",
    };
    const contextOptions = {
      baseURL: `http://127.0.0.1:${server.address().port}`,
      extraHTTPHeaders: { "x-probe": "sent" },
      httpCredentials: { username: "a", password: "b" },
      bypassCSP: true,
      storageState: { cookies: [cookie], origins: [] },
    };
    const app = await launch({ contextOptions, ...options() });
    const page = await app.firstWindow();
    await page.goto("/open");
    await expect(page).toHaveURL("/open");
    await expect(page.getByRole("heading")).toHaveText(isWebKit(app) ? "sent undefined" : "sent id=7");
    if (isWebKit(app)) expect(app.notes().join()).toMatch(/"httpCredentials" has no.*"storageState" have no effect/);
    else {
      expect((await page.context().storageState()).cookies).toEqual([cookie]);
      await page.goto("/locked");
      await expect(page.getByRole("paragraph")).toHaveText("Basic YTpi");
      await expect(page).toHaveTitle("ran");
    }
    server.close().closeAllConnections();
  });
}

test("an offline app without service workers still has its own files", async ({ launch }) => {
  const app = await launch({ contextOptions: { offline: true, serviceWorkers: "block" } });
  const page = await app.firstWindow();
  await expect(page.getByRole("textbox")).toHaveValue("Some text");
  if (!isWebKit(app)) expect(await page.evaluate(() => navigator.onLine)).toBe(false);
  await page.reload();
  if (!isWebKit(app)) expect(await page.evaluate(() => navigator.onLine)).toBe(false);
  expect(isNoted(app, "offline")).toBe(isWebKit(app));
});

test.describe(() => {
  test.use({ viewport: { width: 300, height: 200 } });

  test("an option that cannot work is a note that says what to do", async ({ app, page }) => {
    expect(await page.evaluate(() => innerWidth)).toBe(500);
    expect(app.notes().join()).toMatch(/"viewport" has no effect on (headless|CEF|WebKitGTK)\. .*resize/);
  });
});

test("with no options there is no note on them, and the language is a valid one", async ({ launch }) => {
  const app = await launch();
  expect(await (await app.firstWindow()).evaluate(() => new Intl.Locale(navigator.language).language)).toBe("en");
  expect(app.notes().join()).not.toContain("Playwright's option");
});

test("a wrong option is an error that names it", async ({ launch }) => {
  const wrong = (contextOptions, more = {}) => expect(launch({ contextOptions, ...more })).rejects;
  await wrong({ colourScheme: "dark" }).toThrow('Did you mean "colorScheme"?');
  await wrong({ timezoneId: "Mars/Base" }).toThrow('"timezoneId" must be a time zone');
  await wrong({ storageState: "nowhere.json" }).toThrow("nowhere.json cannot be read");
  await wrong({ storageState: { origins: [{ localStorage: [] }] } }).toThrow("storageState.origins[0].origin");
  await wrong({ colorScheme: "purple" }).toThrow("colorScheme: expected one of");
  await wrong({ colorScheme: "purple" }, homes.kept()).toThrow("colorScheme: expected one of");
});

test("storage that one app saves, with its databases, is loaded by the next, once", async ({ launch }, info) => {
  const database = (value?: string) =>
    new Promise((resolve) => {
      const opening = indexedDB.open("notes", 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore("all");
      opening.onsuccess = () => {
        const transaction = opening.result.transaction("all", "readwrite");
        const request = value
          ? transaction.objectStore("all").put(value, "key")
          : transaction.objectStore("all").get("key");
        transaction.oncomplete = () => resolve(request.result, opening.result.close());
      };
    });
  const path = info.outputPath("state.json");
  const first = await (await launch()).firstWindow();
  await first.evaluate(() => localStorage.setItem("user", "demo"));
  await first.evaluate(database, "saved");
  await first.context().storageState({ path, indexedDB: true });

  const page = await (await launch({ contextOptions: { storageState: path } })).firstWindow();
  expect([await page.evaluate(() => localStorage.user), await page.evaluate(database)]).toEqual(["demo", "saved"]);
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
});
