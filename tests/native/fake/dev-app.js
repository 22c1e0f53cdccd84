// Calls attach() with no port, before and after a browser with one webview has started. Run it in a network namespace.
import { electrobun } from "electrobun-driver";
import { chromium } from "playwright-core";

await electrobun.attach().catch((error) => console.log(error.message));

const { path, env } = JSON.parse(process.env.FOUND_BROWSER);
const attaching = electrobun.attach({ timeout: 45_000 });
const context = await chromium.launchPersistentContext("", {
  executablePath: path,
  env: { ...process.env, ...env },
  args: ["--remote-debugging-port=9232"],
});
await context.pages()[0].evaluate("document.title = 'Dev'; __electrobunWebviewId = __electrobunWindowId = 1");
const app = await attaching;
console.log("Found", await (await app.firstWindow()).title());
await app.close();
await context.close();
