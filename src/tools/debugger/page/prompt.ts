import { remembered, toast } from "../../../ui/page/chrome.ts";
import { byId, fill, h, iconButton } from "../../../ui/page/dom.ts";
import type { Picked, World } from "../../drive/state.ts";
import { code } from "./code.ts";
import { send, state, view } from "./store.ts";

const EXAMPLES: Record<string, string> = {
  main: "electrobun.BrowserView.getAll().length",
  script: 'await page.getByRole("button").count()',
};

const MOST_KEPT = 100;

interface Exchange {
  where: string;
  text: string;
  answer: string;
  failed?: boolean;
}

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
  const input = byId<HTMLTextAreaElement>("code");
  const history = remembered<Exchange[]>("history", []).value;
  const chosen = remembered("world", "");
  let back = 0;
  const hint = () => (input.placeholder = EXAMPLES[select.value] ?? "document.title");

  const webviews = () =>
    state.windows.flatMap(({ webviews }) => webviews.map(({ id, url }) => [`${id}`, `Webview ${id} · ${url}`]));
  view(webviews, () => {
    const worlds = [...webviews(), ["main", "Main process"], ["script", "Script: app, page, expect"]];
    fill(select, ...worlds.map(([value, label]) => h("option", { value, selected: value === chosen.value }, label)));
    hint();
  });
  select.onchange = () => {
    chosen.value = select.value;
    hint();
  };

  /** Returns the function that shows its answer. */
  function draw(exchange: Exchange): () => void {
    say(h("p", "asked", h("span", "where", exchange.where), code(exchange.text)));
    const row = say(h("pre", {}, "…"));
    return () => {
      fill(row, exchange.answer).className = exchange.failed ? "error" : "";
      row.scrollIntoView({ block: "nearest" });
    };
  }
  for (const exchange of history) draw(exchange)();

  async function evaluate(text: string): Promise<void> {
    const world = (Number(select.value) || select.value) as World;
    const where = typeof world === "number" ? `webview ${world}` : world;
    const exchange: Exchange = { where, text, answer: "The page was reloaded before the answer came." };
    if (history.push(exchange) > MOST_KEPT) history.shift();
    const answered = draw(exchange);
    exchange.answer = await send("evaluate", world, text).catch((error) => {
      exchange.failed = true;
      return error.message;
    });
    answered();
  }

  input.onkeydown = (event) => {
    const { key, shiftKey, isComposing } = event;
    const { value, selectionStart } = input;
    if (shiftKey || isComposing) return;
    if (key === "Enter") {
      if (value.trim()) void evaluate(value);
      back = 0;
    } else if (key === "ArrowUp" && !value.slice(0, selectionStart).includes("\n"))
      back = Math.min(back + 1, history.length);
    else if (key === "ArrowDown" && back > 0 && !value.slice(selectionStart).includes("\n")) back--;
    else return;
    event.preventDefault();
    input.value = history[history.length - back]?.text ?? "";
  };
}
