/** The bridge on the headless runtime, where the browser's own page does what the native library would. */
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import type { CDPSession, Page } from "playwright-core";
import type { Launch } from "../../core/runtime.ts";
import { ownUrlChanger } from "../../playwright/own-url.ts";
import { quietly } from "../../playwright/quietly.ts";
import { WEBVIEW_ID } from "../../protocol/bridge.ts";
import { DIALOG_FILE } from "./dialogs.ts";
import { firstScript } from "./script.ts";
import { BridgedView } from "./view.ts";

const BINDING = "__electrobunDriverBridge";
/** It has no quote and no backslash, because a script for an iframe is a string in its parent's. */
const AS_VIEWS = ".replace(/^http:[/][/]([^/]+)[.]views[.]localhost/, `views://$1`)";

/** Returns the page that scripts get for `own`, which has loaded nothing yet. */
export async function bridgePage({ context, folder }: Launch, id: number, own: Page, cdp: CDPSession): Promise<Page> {
  const key = randomBytes(16).toString("hex");
  const send: CDPSession["send"] = (method, params) => quietly(cdp, () => cdp.send(method, params));
  const withViewsUrl = ownUrlChanger(AS_VIEWS);
  const run = (expression: string): Promise<unknown> => {
    const changed = withViewsUrl(expression);
    return changed ? run(changed) : send("Runtime.evaluate", { expression, allowUnsafeEvalBlockedByCSP: false });
  };
  const preload = async (source: string) => void (await send("Page.addScriptToEvaluateOnNewDocument", { source }));
  const view = new BridgedView(context, id, key, {
    run: (script) => void run(script).catch(() => {}),
    preload,
    shoot: async () => ({ png: (await quietly(own, () => own.screenshot({ caret: "initial" }))).toString("base64") }),
  });
  cdp.on("Runtime.bindingCalled", ({ name, payload }) => {
    const detail = name === BINDING ? String(JSON.parse(payload).payload.detail) : "";
    if (detail.startsWith(key)) view.hear(detail.slice(key.length));
  });
  // These are the failures that a native library tells of.
  own.on("requestfailed", (request) => {
    const isDocument = request.isNavigationRequest() && !request.frame().parentFrame();
    if (/abort/i.test(request.failure()?.errorText ?? "") || request.url().includes(DIALOG_FILE)) return;
    if (isDocument || request.url().startsWith("views:")) view.failed(request.url(), isDocument ? "Document" : "Other");
  });
  const script = `window.eventBridge = { postMessage: ${BINDING} }; delete window.${BINDING};
${firstScript(key, false).replace(WEBVIEW_ID, String(id))} delete window.eventBridge;`;
  await Promise.all([send("Page.enable"), send("Runtime.addBinding", { name: BINDING }), preload(script)]);
  const [page, browser] = await view.connect("chromium", join(folder, `bridge-${id}`));
  const close = () => void quietly(browser, () => browser.close()).catch(() => {});
  own.once("close", close).once("crash", () => view.crashed());
  await run(script);
  return page;
}
