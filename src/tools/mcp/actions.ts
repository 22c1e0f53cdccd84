/** What a client can do to an app. Each action and check is also a line of the recording. */
import { expect } from "@playwright/test";
import type { ElementHandle, Locator } from "playwright-core";
import { contextOfApp, notYet } from "../../../driver/internal.ts";
import { assertionOn } from "../drive/checks.ts";
import { closeContextMenu, pressNatively } from "../drive/native.ts";
import { unlessClosed } from "../drive/pointer.ts";
import { literal, quote } from "../drive/script/literal.ts";
import type { MenuName } from "../drive/state.ts";
import type { Driven } from "./driven.ts";
import type { Answer } from "./prompts.ts";
import { elementFor, isElement, pageFor, pagesOf } from "./refs.ts";

const SOON = { timeout: 5000 };

type Method = "click" | "dblclick" | "hover" | "fill" | "press" | "selectOption" | "setChecked";

/** Calls a locator's method. `options` are its last argument, and are left out of the recording where empty. */
export async function use(driven: Driven, ref: string, method: Method, args: unknown[], options = {}): Promise<void> {
  const { page, exact, locator } = await elementFor(driven.app, ref);
  await closeContextMenu(driven.app, driven.recorder);
  const written = [...args.map(literal), literal(options)].filter((source) => source !== "{}").join(", ");
  const call = () => Reflect.apply(exact[method], exact, [...args, { ...options, ...SOON }]);
  const code = `await ${await driven.recorder.locator(locator)}.${method}(${written});`;
  await driven.recorder.act(code, () => driven.prompts.unlessAsked(unlessClosed(page, call)()));
}

/** Sets any field: a text, the options of a list, or a tick. */
export async function fill(driven: Driven, ref: string, value: string | string[] | boolean): Promise<void> {
  if (typeof value === "boolean") return use(driven, ref, "setChecked", [value]);
  const { exact } = await elementFor(driven.app, ref);
  const isList = Array.isArray(value) || (await exact.evaluate((element) => element.localName === "select"));
  return use(driven, ref, isList ? "selectOption" : "fill", [value]);
}

export async function press(driven: Driven, key: string, ref?: string): Promise<void> {
  if (await pressNatively(driven.app, key, driven.recorder)) return;
  if (isElement(ref)) return use(driven, ref, "press", [key]);
  const page = pageFor(driven.app, ref);
  const act = unlessClosed(page, () => page.keyboard.press(key));
  const code = `await ${await driven.recorder.names.of(page)}.keyboard.press(${quote(key)});`;
  await driven.recorder.act(code, () => driven.prompts.unlessAsked(act()));
}

export async function drag({ app, recorder, prompts }: Driven, fromRef: string, toRef: string): Promise<void> {
  const [from, to] = [await elementFor(app, fromRef), await elementFor(app, toRef)];
  if (from.page !== to.page) throw new Error("A drag stays in one window or tag.");
  const code = `await ${await recorder.locator(from.locator)}.dragTo(${await recorder.locator(to.locator)});`;
  await recorder.act(code, () => prompts.unlessAsked(from.exact.dragTo(to.exact, SOON)));
}

export async function answer({ app, prompts, send }: Driven, given: Answer): Promise<void> {
  const { button, text, paths, dismiss } = given;
  if ([button ?? text, paths, dismiss || undefined].filter((one) => one !== undefined).length > 1)
    throw new Error('Give one of "button", "paths" and "dismiss".');
  if (prompts.dialog || prompts.chooser) return prompts.answer(given);
  const dialog = app.pendingDialog();
  if (!dialog) throw new Error("No dialog is open.");
  if (text !== undefined) throw new Error("Only a page's prompt takes a text.");
  if (dialog.kind === "open" && !paths && !dismiss) throw new Error('A file dialog takes "paths" or "dismiss".');
  await send(
    "answer",
    dismiss ? "dismiss" : paths ? { paths } : { button: button ?? dialog.buttons[dialog.defaultId] ?? 0 },
  );
}

export function pickMenu({ app, send }: Driven, path?: string | string[], name?: string): Promise<void> {
  const named = name ?? (app.contextMenu() ? "context" : "application");
  const menu = (named.startsWith("tray") ? Number(named.slice(4)) : named) as MenuName;
  if (path !== undefined) return send("pickMenuItem", menu, path);
  if (menu === "application") throw new Error('The application menu needs a "path", such as "File > Save".');
  return menu === "context" ? send("dismissMenu") : send("clickTray", menu);
}

/** Without `text`, the element's text, value or tick as it is now. */
export async function assertElement({ app, recorder }: Driven, ref: string, text?: string): Promise<string> {
  const { page, exact, locator } = await elementFor(app, ref);
  const element = (await exact.elementHandle(SOON)) as ElementHandle<Element>;
  if (text !== undefined) {
    const isField = await element.evaluate((field) => field.matches("input, textarea, select"));
    if (isField) await expect(exact).toHaveValue(text, SOON);
    else await expect(exact).toHaveText(text, SOON);
  }
  const id = await element.evaluate(({ id }) => id);
  // The locator may hold the element's text, which may just have changed.
  const found = await assertionOn({
    page,
    element,
    id,
    locator: text === undefined ? locator : await exact.normalize(),
  });
  const code = `await expect(${await recorder.locator(found.locator)}).${found.call};`;
  recorder.check(code);
  return code;
}

/** Waits until a text shows in some window or tag, or in none. It gives way to a dialog. */
export async function waitForText(driven: Driven, text: string, gone: boolean, timeout: number): Promise<void> {
  const { app, recorder, prompts } = driven;
  const places = () => pagesOf(app).map((page) => page.getByText(text).filter({ visible: true }));
  let last: Locator | undefined;
  const probe = async () => {
    if (driven.question.length > 0) return false;
    const all = places();
    const counts = await prompts.unlessAsked(Promise.all(all.map((place) => place.count().catch(() => 0))));
    if (!counts) return false;
    const found = all.find((_, index) => counts[index]);
    last = found ?? last;
    return !found === gone || notYet(`The text ${quote(text)} ${gone ? "still shows" : "shows nowhere"}.`);
  };
  if (!(await contextOfApp(app).life.until(probe, { timeout, poll: 100 }))) return;
  const page = last?.page() ?? app.windows()[0];
  if (!page || page.isClosed()) return;
  const source = `${await recorder.names.of(page)}.getByText(${quote(text)}).filter({ visible: true })`;
  const limit = timeout > SOON.timeout ? literal({ timeout }) : "";
  recorder.check(`await expect(${source}.first()).${gone ? "toBeHidden" : "toBeVisible"}(${limit});`);
}
