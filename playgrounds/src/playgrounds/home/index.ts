import { create, element } from "../../shared/dom.ts";
import { request } from "../../shared/page.ts";
import type { About } from "../../shared/playground.ts";

request<About[]>("list").then((playgrounds) => {
  for (const { id, title, summary } of playgrounds) {
    const button = create("button", title);
    button.append(create("small", summary));
    button.addEventListener("click", () => request("open", id));
    element("nav").append(button);
  }
});
