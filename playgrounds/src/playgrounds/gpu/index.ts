import { element } from "../../shared/dom.ts";
import { request } from "../../shared/page.ts";

interface GpuTag extends HTMLElement {
  on(event: "ready", listener: (event: CustomEvent<{ id: number }>) => void): void;
}

request<boolean>("prepare").then((hasDawn) => {
  if (!hasDawn) return void element("#status").append("This build has no Dawn library, so it cannot draw.");
  const tag = document.createElement("electrobun-wgpu") as GpuTag;
  tag.style.cssText = "width: 400px; height: 240px";
  tag.on("ready", ({ detail }) => request("draw", String(detail.id)));
  element("#stage").append(tag);
});
