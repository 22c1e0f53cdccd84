/** Evaluates what is typed at the prompt. */
import { stripVTControlCharacters } from "node:util";
import type { App } from "../../../../driver/index.ts";
import { contextOfApp, listOf } from "../../../../driver/internal.ts";
import { expect } from "../../../test/expect.ts";
import type { World } from "../state.ts";
import { type Outcome, promptSource } from "./source.ts";

const MOST_TEXT = 20_000;

function viewOf(app: App, id: number) {
  const all = contextOfApp(app).scene.shown();
  const page = all.find((webview) => webview.id === id)?.shown.page;
  if (page) return page;
  throw new Error(
    `There is no webview ${id}. The app has: ${listOf(all.map(({ id, shown }) => `${id} (${shown.page.url()})`))}.`,
  );
}

async function inMain(app: App, source: string): Promise<Outcome> {
  const blocked = app.pendingDialog();
  if (blocked) throw new Error(`The main process is stopped in ${blocked}. Answer that first.`);
  const result = app.evaluate<Outcome>(`(electrobun, _, modules) => ${source}`);
  let stop = () => {};
  const opened = new Promise<Outcome>((resolve) => {
    const check = () =>
      app.pendingDialog() &&
      resolve({ value: `The code has opened ${app.pendingDialog()}, and waits for the answer.` });
    app.on("timeline", check);
    stop = () => app.off("timeline", check);
  });
  return Promise.race([result, opened]).finally(stop);
}

function inScript(app: App, source: string): Promise<Outcome> {
  const scope = { app, page: app.windows()[0], view: (id: number) => viewOf(app, id), expect };
  return new Function(...Object.keys(scope), `return ${source}`)(...Object.values(scope));
}

export async function evaluate(app: App, world: World, code: string): Promise<string> {
  let source: string;
  try {
    source = promptSource(code);
  } catch (error) {
    throw new Error(String(error));
  }
  const outcome = await (world === "main"
    ? inMain(app, source)
    : world === "script"
      ? inScript(app, source)
      : viewOf(app, world).evaluate<Outcome>(source));
  const whole = stripVTControlCharacters("value" in outcome ? outcome.value : outcome.thrown);
  const text = whole.length > MOST_TEXT ? `${whole.slice(0, MOST_TEXT)}…` : whole;
  if ("thrown" in outcome) throw new Error(text);
  return text;
}
