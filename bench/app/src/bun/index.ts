import { BrowserView, BrowserWindow } from "electrobun/bun";

const rpc = BrowserView.defineRPC({ handlers: { requests: { echo: (value) => value } } });
const window = new BrowserWindow({
  url: "views://main/index.html",
  frame: { x: 0, y: 0, width: 800, height: 600 },
  rpc,
});
window.webview.on("dom-ready", () => console.log("dom-ready"));
