import type { WebviewTagElement } from "electrobun/view";
import { element } from "../../shared/dom.ts";
import { request } from "../../shared/page.ts";

const tag = element<WebviewTagElement>("electrobun-webview");

// The tag has a webview, and so an id, only once it has loaded.
tag.on("dom-ready", function guard() {
  tag.off("dom-ready", guard);
  request("guard", String(tag.webviewId));
});
