import { request } from "../../shared/page.ts";

for (const card of document.querySelectorAll<HTMLElement>("[data-note]")) {
  card.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    request("showMenu", card.dataset.note);
  });
}
