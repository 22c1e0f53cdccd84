import type { WebviewTagElement } from "electrobun/view";
import "../../shared/page.ts";
import { element } from "../../shared/dom.ts";

element<WebviewTagElement>("electrobun-webview").on("host-message", ({ detail }) => {
  element("#heard").textContent = `Wave ${detail.waves}`;
});
