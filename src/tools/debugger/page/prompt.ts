import { toast } from "../../../ui/page/chrome.ts";
import { byId, fill, h, iconButton } from "../../../ui/page/dom.ts";
import type { Picked, World } from "../../drive/state.ts";
import { code } from "./code.ts";
import { send, state, view } from "./store.ts";

const EXAMPLES: Record<string, string> = {
  main: "electrobun.BrowserView.getAll().length",
  script: 'await page.getByRole("button").count()',
};

function say<Row extends HTMLElement>(row: Row): Row {
  byId("answers").append(row);
  row.scrollIntoView({ block: "nearest" });
  return row;
}

export function showLocator(picked: Picked | undefined): void {
  if (!picked) return;
  const copy = () =>
    navigator.clipboard.writeText(picked.locator).then(
      () => toast("Copied the locator."),
      (error) => toast(error.message, "error"),
    );
  say(
    h(
      "p",
      "locator",
      h("span", "where", `webview ${picked.webview}`),
      code(picked.locator),
      iconButton("copy", "Copy the locator", copy),
    ),
  );
}

export function drawPrompt(): void {
  const select = byId<HTMLSelectElement>("world");
  const input = byId<HTMLInputElement>("code");
  const history: string[] = [];
  let back = 0;
  let chosen: string | undefined;
  const hint = () => (input.placeholder = EXAMPLES[select.value] ?? "document.title");

  const webviews = () =>
    state.windows.flatMap(({ webviews }) => webviews.map(({ id, url }) => [`${id}`, `Webview ${id} · ${url}`]));
  view(webviews, () => {
    const worlds = [...webviews(), ["main", "Main process"], ["script", "Script: app, page, expect"]];
    fill(select, ...worlds.map(([value, label]) => h("option", { value, selected: value === chosen }, label)));
    hint();
  });
  select.onchange = () => {
    chosen = select.value;
    hint();
  };

  async function evaluate(text: string): Promise<void> {
    const world = (Number(select.value) || select.value) as World;
    say(h("p", "asked", h("span", "where", typeof world === "number" ? `webview ${world}` : world), code(text)));
    const answer = say(h("pre", {}, "…"));
    try {
      fill(answer, await send("evaluate", world, text));
    } catch (error) {
      fill(answer, (error as Error).message).className = "error";
    }
    answer.scrollIntoView({ block: "nearest" });
  }

  input.onkeydown = (event) => {
    if (event.key === "Enter" && input.value.trim() && !event.isComposing) {
      history.push(input.value);
      void evaluate(input.value);
      back = 0;
    } else if (event.key === "ArrowUp") back = Math.min(back + 1, history.length);
    else if (event.key === "ArrowDown") back = Math.max(back - 1, 0);
    else return;
    event.preventDefault();
    input.value = history[history.length - back] ?? "";
  };
}
