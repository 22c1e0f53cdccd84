import { BrowserView, BrowserWindow } from "electrobun/bun";

const todos = [];
const rpc = BrowserView.defineRPC({ handlers: { requests: { add: (text) => todos.push(text) && todos } } });
const frame = { x: 0, y: 0, width: 800, height: 600 };
new BrowserWindow({ url: "views://main/index.html", frame, rpc }).webview.on("dom-ready", () =>
  console.log("dom-ready"),
);
