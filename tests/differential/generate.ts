/** Small apps, and things to do to them. */
import fc from "fast-check";
import { makeApp } from "../support/apps.ts";

const page = (name) =>
  `<!doctype html><html><head><meta charset="utf-8"></head><body style="margin: 0"><h1>${name}</h1></body></html>`;
const url = fc.constantFrom(
  ...["views://main/index.html", "views://main/two.html", "views://other/index.html", "views://main/deep/er.html"],
);
/** Each is served by `headless`, and not by every library. */
const oddUrl = fc.constantFrom(
  ...["views://main/two.html?a=1", "views://main/two.html#top", "views://main/a b.html", "views://Capital/index.html"],
  ...["views://MAIN/two.html", "views://main/absent.html"],
);
const place = fc.integer({ min: 50, max: 400 });
const length = fc.integer({ min: 300, max: 600 });
const text = fc.constantFrom("Plain", "Ünï 日本", 'a "quoted" \\ one', "");

export const appOptions = fc.record(
  {
    url,
    title: text,
    frame: fc.record({ x: place, y: place, width: length, height: length }),
    titleBarStyle: fc.constantFrom("default", "hidden"),
    sandbox: fc.boolean(),
    transparent: fc.boolean(),
  },
  { requiredKeys: ["url", "frame"] },
);

const EVENTS = ["move", "resize", "close", "will-navigate", "did-navigate", "did-navigate-in-page", "dom-ready"].concat(
  ["did-commit-navigation", "new-window-open", "host-message"],
);

export function writeApp(options, bundleCEF = false) {
  const main = `import Electrobun, { BrowserWindow } from "electrobun/bun";
    globalThis.seen = [];
    for (const name of ${JSON.stringify(EVENTS)}) Electrobun.events.on(name, ({ data }) => seen.push([name, data]));
    globalThis.win = new BrowserWindow(${JSON.stringify(options)});`;
  const pages = ["main/index", "main/two", "main/deep/er", "main/a b", "other/index", "Capital/index"];
  const files = Object.fromEntries(pages.map((name) => [`src/${name}.html`, page(name)]));
  return makeApp({ "src/bun/index.ts": main, ...files }, { build: { linux: { bundleCEF } } });
}

const call = (side, name, ...args) =>
  fc
    .tuple(...args)
    .map((values) => ({ side, name, code: name.replace(/\$(\d)/g, (_, at) => JSON.stringify(values[at])) }));
const inMain = call.bind(undefined, "main");
const inPage = call.bind(undefined, "page");
const TAG = `document.querySelector("electrobun-webview")`;

/** `code` is an expression for the main process, where `sdk` is Electrobun's, or for the window's page. */
export const action = fc.oneof(
  inMain("win.setTitle($0)", text),
  inMain("win.setSize($0, $1)", length, length),
  inMain("win.setPosition($0, $1)", place, place),
  inMain("win.setFrame($0, $1, $2, $3)", place, place, length, length),
  inMain("win.setAlwaysOnTop($0)", fc.boolean()),
  inMain("win.webview.loadURL($0)", url),
  inMain("win.webview.loadHTML($0)", text.map(page)),
  inMain("win.webview.setNavigationRules($0)", fc.constantFrom(["^*two*"], ["^*", "views://main/*"], [])),
  inMain(
    "win.webview.executeJavascript($0)",
    text.map((each) => `document.title = ${JSON.stringify(each)}`),
  ),
  inMain("[win.setPageZoom($0), win.getPageZoom()][1]", fc.constantFrom(1, 1.5)),
  inMain("[sdk.Utils.clipboardWriteText($0), sdk.Utils.clipboardReadText()][1]", text),
  inMain("sdk.GlobalShortcut.register($0, () => {})", fc.constantFrom("Ctrl+K", "Alt+F5")),
  inMain(
    "[sdk.Session.defaultSession.cookies.set($0), sdk.Session.defaultSession.cookies.get().map(({ name, value }) => name + value).sort()]",
    fc.record({
      name: fc.constantFrom("a", "b"),
      value: fc.constantFrom("1", "x y"),
      domain: fc.constant("localhost"),
    }),
  ),
  inPage("location.assign($0)", url),
  inPage("location.reload()"),
  inPage("history.replaceState(null, '', location.href)"),
  inPage("void open($0)", url),
  inPage("fetch($0).then((reply) => reply.text(), () => 'refused')", url),
  inPage("[localStorage.getItem('key'), localStorage.setItem('key', $0)][0]", text),
  inPage(
    `void document.body.insertAdjacentHTML("beforeend", $0)`,
    url.map((src) => `<electrobun-webview src="${src}" style="width: 200px; height: 100px"></electrobun-webview>`),
  ),
  inPage(`${TAG}?.toggleHidden?.($0)`, fc.boolean()),
  inPage(`${TAG}?.loadURL?.($0)`, url),
  inPage(`${TAG}?.remove()`),
);

/** What may leave a window on an error page, which each renderer draws in its own way, comes last. */
export const lastAction = fc.oneof(
  inMain("win.webview.loadURL($0)", oddUrl),
  inMain("win.minimize()"),
  inMain("win.hide()"),
  inMain("win.setFullScreen(true)"),
);
