import Electrobun, { BrowserView, BrowserWindow } from "electrobun/bun";

/** Each event that the app got, as [name, data]. */
const seen = [];
const APP_EVENTS = ["application-menu-clicked", "context-menu-clicked", "tray-clicked", "open-url", "reopen"];
const WINDOW_EVENTS = ["move", "resize", "focus", "blur", "close"];
const VIEW_EVENTS = ["will-navigate", "did-navigate", "did-navigate-in-page", "dom-ready", "new-window-open"];
for (const name of [...APP_EVENTS, ...WINDOW_EVENTS, ...VIEW_EVENTS, "download-started", "download-completed"]) {
  Electrobun.events.on(name, ({ data }) => seen.push([name, data]));
}

const rpc = BrowserView.defineRPC({
  maxRequestTime: 30_000,
  handlers: {
    requests: {
      add: ({ a, b }) => a + b,
      size: (text) => text.length,
      refuse() {
        throw new Error("Not today");
      },
    },
    messages: { hello: (data) => seen.push(["hello", data]) },
  },
});

const frame = { x: 100, y: 100, width: 500, height: 400 };
const window = new BrowserWindow({ title: "Lab", url: "views://main/index.html", frame, rpc });
const open = (options) => new BrowserWindow({ url: "views://other/one.html", frame, ...options }).id;
Object.assign(globalThis, { lab: { seen, window, rpc, open } });
console.log("The lab is open");
