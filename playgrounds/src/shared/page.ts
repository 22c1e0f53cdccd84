/** The page's half of `definePlayground`: it wires the buttons and shows what the main process sends. */
import { Electroview } from "electrobun/view";
import { create, element, reveal } from "./dom.ts";
import type { Board, Schema } from "./schema.ts";

let revision = -1;

function render(board: Board): void {
  if (board.revision <= revision) return;
  revision = board.revision;
  document.querySelector("#log")?.replaceChildren(...board.log.map((line) => create("li", line)));
  for (const [id, value] of Object.entries(board.shown)) {
    const target = element(`#${id}`);
    if (target instanceof HTMLImageElement) target.src = value;
    else target.textContent = value;
  }
}

// A request that opens a dialog lasts as long as the person takes.
const rpc = Electroview.defineRPC<Schema>({ maxRequestTime: Infinity, handlers: { messages: { board: render } } });
new Electroview({ rpc });

export function request<Response = void>(name: string, value?: string): Promise<Response> {
  return rpc.request(name, value) as Promise<Response>;
}

for (const button of document.querySelectorAll<HTMLButtonElement>("button[data-request]")) {
  button.addEventListener("click", () => request(button.dataset.request as string, button.value));
}

request<Board>("load").then(render).then(reveal);
