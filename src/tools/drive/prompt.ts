/** Evaluates what is typed at the prompt. */
import { inspect } from "node:util";
import type { App } from "../../../driver/index.ts";
import { contextOfApp, listOf, messageOf } from "../../../driver/internal.ts";
import { expect } from "../../test/expect.ts";
import type { World } from "./state.ts";

const MOST_TEXT = 20_000;
const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

/** Source that `eval` takes. Its value is that of the last statement, or with `await`, that of the one expression. */
function evaluable(code: string): string {
  const expression = `(${code.replace(/;\s*$/, "")}\n)`;
  let isExpression = true;
  try {
    new AsyncFunction(`return ${expression}`);
  } catch {
    isExpression = false;
  }
  if (!/\bawait\b/.test(code)) return isExpression ? expression : code;
  return isExpression ? `(async () => ${expression})()` : `(async () => {${code}\n})()`;
}

function viewOf(app: App, id: number) {
  const all = contextOfApp(app).scene.shown();
  const page = all.find((webview) => webview.id === id)?.shown.page;
  if (page) return page;
  throw new Error(
    `There is no webview ${id}. The app has: ${listOf(all.map(({ id, shown }) => `${id} (${shown.page.url()})`))}.`,
  );
}

const shown = (value: unknown) => inspect(value, { depth: 4, maxStringLength: MOST_TEXT });

async function inView(app: App, id: number, source: string): Promise<string> {
  const handle = await viewOf(app, id)
    .evaluateHandle(source)
    .catch((error) => {
      // Without Playwright's name for the call, and the frames of its own script.
      throw new Error(messageOf(error).replace(/^\w+\.\w+: |\n\s+at (eval|UtilityScript)\b.*/g, ""));
    });
  try {
    const markup = await handle.evaluate((value) =>
      value instanceof Node ? ((value as Element).outerHTML ?? value.nodeName) : undefined,
    );
    return markup ?? shown(await handle.jsonValue());
  } finally {
    await handle.dispose();
  }
}

async function inMain(app: App, source: string): Promise<string> {
  const blocked = app.pendingDialog();
  if (blocked) throw new Error(`The main process is stopped in ${blocked}. Answer that first.`);
  // Shown in the app, because an SDK object is full of cycles.
  const code =
    "async (electrobun, source, modules) => process.getBuiltinModule('node:util').inspect(await eval(source), { depth: 3 })";
  const result = app.evaluate<string, string>(code, source);
  let stop = () => {};
  const opened = new Promise<string>((resolve) => {
    const check = () =>
      app.pendingDialog() && resolve(`The code has opened ${app.pendingDialog()}, and waits for the answer.`);
    app.on("timeline", check);
    stop = () => app.off("timeline", check);
  });
  return Promise.race([result, opened]).finally(stop);
}

async function inScript(app: App, source: string): Promise<string> {
  const scope = { app, page: app.windows()[0], view: (id: number) => viewOf(app, id), expect };
  const run = new AsyncFunction(...Object.keys(scope), "source", "return eval(source)");
  const result = await run(...Object.values(scope), source);
  return typeof result?.mainFrame === "function" ? `Page ${result.url()}` : shown(result);
}

export async function evaluate(app: App, world: World, code: string): Promise<string> {
  const source = evaluable(code);
  const text = await (world === "main"
    ? inMain(app, source)
    : world === "script"
      ? inScript(app, source)
      : inView(app, world, source));
  return text.length > MOST_TEXT ? `${text.slice(0, MOST_TEXT)}…` : text;
}
