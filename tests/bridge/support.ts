import { once } from "node:events";
import { createServer } from "node:http";
import { test as base, expect } from "@playwright/test";
import { type App, electrobun } from "electrobun-driver";
import { makeApp } from "../support/apps.ts";

export { expect };

const STRICT = "default-src 'self'";
export const meta = (policy: string) => `<meta http-equiv="Content-Security-Policy" content="${policy}">`;

const FORM = `<h1>Form</h1><label>Name <input></label> <button id="save">Save</button> <button id="ask">Ask</button>
<output></output><script src="form.js"></script>`;
const FORM_SCRIPT = `const out = (text) => (document.querySelector("output").textContent = text);
document.getElementById("save").onclick = () => out("Saved " + document.querySelector("input").value);
document.getElementById("ask").onclick = () => out(confirm("Sure?") + " " + prompt("Who?", "me"));
window.overheard = [];
addEventListener("message", (event) => overheard.push(event.data), true);
// Electrobun's own preload adds inline styles.
addEventListener("securitypolicyviolation", (event) => /^style/.test(event.effectiveDirective) || overheard.push(event.blockedURI), true);`;

const FILES = {
  "src/bun/index.ts": `import Electrobun, { BrowserWindow } from "electrobun/bun";
globalThis.heard = [];
const { events } = Electrobun;
const emitEvent = events.emitEvent.bind(events);
events.emitEvent = (event, ...rest) => (heard.push(JSON.stringify([event.name, event.data])), emitEvent(event, ...rest));
new BrowserWindow({ url: "views://main/index.html", frame: { x: 50, y: 50, width: 500, height: 400 } });`,
  "src/main/index.html": `<head></head>${FORM}`,
  "src/main/form.js": FORM_SCRIPT,
  "src/main/strict.html": `<head>${meta(STRICT)}</head>${FORM}`,
  "src/main/shut.html": `<head>${meta("default-src 'none'; script-src 'self'")}</head>${FORM}`,
  "src/main/framed.html": `<head></head><p>Outer</p><iframe name="inner" src="index.html"></iframe>`,
  "src/main/framed-strict.html": `<head>${meta(STRICT)}</head><p>Outer</p><iframe name="inner" src="strict.html"></iframe>`,
  "src/main/noisy.html": `<head></head><img src="lost.png"><script src="noisy.js"></script>`,
  "src/main/noisy.js": `console.warn("early", 1, { a: 2 });\nPromise.reject(new RangeError("late"));\nthrow new TypeError("broken");`,
  "src/main/styled.html": `<head><link rel="stylesheet" href="styled.css"><script type="module" src="styled.js"></script></head>
<body style="background: url(gone.png)"><img src="lost.png"><p>Text</p><b hidden></b>`,
  "src/main/styled.css": `@import "part.css"; p::before { content: url(icon.png) } b, i { background: url(unused.png) }`,
  "src/main/styled.js": `import "./middle.js";`,
  "src/main/middle.js": `export * from "./deep.js";`,
  "src/main/red.html": `<head></head><body style="margin: 0; background: #f00"><div style="width: 50px; height: 40px; margin: 10px; background: #00f"></div>`,
};

let folder: string | undefined;

/** Launches the sample on the bridge, on whichever runtime the environment names. */
export function launchBridged(options = {}) {
  folder ??= makeApp(FILES);
  const { ELECTROBUN_RUNTIME: runtime = "headless", ELECTROBUN_BUNDLE: bundle } = process.env;
  return electrobun.launch({ app: folder, runtime, bundle, connect: "bridge", ...options });
}

// biome-ignore-start lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
export const test = base.extend<
  { open: (url: string, options?: object) => Promise<never>; site: string },
  { app: App }
>({
  app: [
    async ({}, use) => {
      const app = await launchBridged();
      await app.firstWindow();
      await use(app);
      await app.close();
    },
    { scope: "worker" },
  ],
  /** Opens a window, which closes after the test. A name stands for a page of the sample. */
  async open({ app }, use) {
    const pages = [];
    await use(async (name, options = {}) => {
      const url = name.includes(":") ? name : `views://main/${name}.html`;
      const opened = app.waitForEvent("window");
      const frame = { x: 80, y: 80, width: 500, height: 400 };
      await app.evaluate(({ BrowserWindow }, given) => void new BrowserWindow(given), { url, frame, ...options });
      pages.push(await opened);
      await pages.at(-1).waitForLoadState();
      return pages.at(-1);
    });
    for (const page of pages) if (!page.isClosed()) await app.browserWindow(page).close();
  },
  /** A site on loopback that has the form, under a strict policy at /strict. */
  async site({}, use) {
    const server = createServer(({ url }, response) => {
      const type = url.endsWith(".js") ? "text/javascript" : "text/html";
      const policy = url === "/strict" ? { "content-security-policy": STRICT } : {};
      response.writeHead(url === "/lost" ? 404 : 200, { "content-type": type, ...policy });
      response.end(url.endsWith(".js") ? FORM_SCRIPT : `<head></head>${FORM}`);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    await use(`http://127.0.0.1:${server.address().port}`);
    server.close().closeAllConnections();
  },
});
// biome-ignore-end lint/correctness/noEmptyPattern: as above

/** Fills in the form in a page or frame, and checks what it says. */
export async function saveForm(page) {
  await page.getByLabel("Name").fill("Zoë 😀");
  await page.getByLabel("Name").press("!");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("status")).toHaveText("Saved Zoë 😀!");
}
