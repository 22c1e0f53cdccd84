import type { WebviewTagElement } from "electrobun/view";
import { element } from "../../shared/dom.ts";
import { request } from "../../shared/page.ts";

const tag = element<WebviewTagElement>("electrobun-webview");

const modes: Record<string, (on: boolean) => void> = {
  hidden: (on) => tag.toggleHidden(on),
  transparent: (on) => tag.toggleTransparent(on),
  passthrough: (on) => tag.togglePassthrough(on),
  mask: (on) => (on ? tag.addMaskSelector(".badge") : tag.removeMaskSelector(".badge")),
};

for (const [id, set] of Object.entries(modes)) {
  const button = element(`#${id}`);
  button.addEventListener("click", () => {
    const on = button.getAttribute("aria-pressed") === "false";
    button.setAttribute("aria-pressed", String(on));
    set(on);
    if (on) request("log", `${button.textContent} on`);
  });
}

element("#back").addEventListener("click", () => tag.goBack());
element("#forward").addEventListener("click", () => tag.goForward());
tag.on("host-message", ({ detail }) => {
  element("#message").textContent = detail.text;
});
