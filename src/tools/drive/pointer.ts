/** The mouse and the keyboard, used on the picture of a window. */
import type { Page } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import { contentOf, focusedIn, type Hit, hitAt, type Target } from "./elements.ts";
import type { Recorder } from "./recorder.ts";
import { literal, quote } from "./script/literal.ts";
import type { Handlers, Point, PointerCommands } from "./state.ts";
import { pageOfWindow } from "./windows.ts";

/** The keys that a `fill` of the field's whole value stands for. */
const EDITING = /^(.|(\w+\+)*(Backspace|Delete|ArrowLeft|ArrowRight|Home|End)|ControlOrMeta\+a)$/u;

const options = (fields: object) => literal(fields).replace("{}", "");
const rounded = ({ x, y }: Point) => `${Math.round(x)}, ${Math.round(y)}`;
const positionIn = (hit: Hit) => (hit.placeMatters ? hit.offset : undefined);
/** An action may navigate, and take the element with it. */
const read = ({ element }: Target) => element.evaluate(contentOf).catch(() => undefined);

/** An action that closes its own window has worked. */
export const unlessClosed = (page: Page, act: () => Promise<unknown>) => () =>
  act().catch((error) => (page.isClosed() ? undefined : Promise.reject(error)));

export function pointerCommands(app: App, recorder: () => Recorder | undefined): Handlers<PointerCommands> {
  /** Of each window, the webview that was clicked last. */
  const focus = new Map<number, Page>();
  /** Kept while the typing goes on, because an element's locator may hold its text. */
  let typing: { target: Target; line: object } | undefined;

  async function useKeys(
    window: number,
    key: string | undefined,
    act: (page: Page) => Promise<void>,
    text = "",
  ): Promise<void> {
    const clicked = focus.get(window);
    const page = clicked && !clicked.isClosed() ? clicked : pageOfWindow(app, window);
    const script = recorder();
    const press = unlessClosed(page, () => act(page));
    if (!script) return void (await press());
    const isEditingKey = key === undefined || EDITING.test(key);
    const earlier = isEditingKey && typing?.line === script.last && typing?.target.page === page && typing.target;
    const goesOn = earlier && (await earlier.element.evaluate((field) => field.matches(":focus")).catch(() => false));
    const target = goesOn ? earlier : await focusedIn(page);
    const before = await read(target);
    const source = await script.locator(target.locator);
    const keyboard = `${await script.names.of(page)}.keyboard`;
    const pressed =
      key === undefined
        ? `${keyboard}.insertText(${quote(text)})`
        : `${target.tag === "body" ? keyboard : source}.press(${quote(key)})`;
    const line = await script.act(`await ${pressed};`, press);
    const edits = isEditingKey || (key === "Enter" && target.tag === "textarea");
    const value = edits && before?.takesText ? (await read(target))?.value : undefined;
    if (value === undefined) return;
    if (value === before?.value) return script.remove(line);
    script.merge(line, `fill ${source}`, `await ${source}.fill(${quote(value)});`);
    typing = { target, line };
  }

  /** Does `act`, and records `call` on the element, and then the `mouse` calls. */
  async function useMouse(hit: Hit, call: string, act: () => Promise<unknown>, ...mouse: string[]) {
    const script = recorder();
    const use = unlessClosed(hit.page, act);
    if (!script) return void (await use());
    const source = await script.locator(hit.locator);
    const page = await script.names.of(hit.page);
    const code = [`await ${source}.${call};`, ...mouse.map((move) => `await ${page}.mouse.${move};`)].join("\n");
    return { script, source, line: await script.act(code, use) };
  }

  return {
    async click(spot, { button, count, modifiers }) {
      const hit = await hitAt(app, spot);
      const { mouse, keyboard } = hit.page;
      const before = await read(hit);
      focus.set(spot.window, hit.page);
      // It does nothing, and a script would wait for the element to be enabled.
      if (hit.isDisabled) return undefined;
      if (before?.options && button === "left") return before.options;
      const how = options({
        button: button === "left" ? undefined : button,
        modifiers: modifiers.length > 0 ? modifiers : undefined,
        position: positionIn(hit),
      });
      const done = await useMouse(hit, `click(${how})`, async () => {
        await mouse.move(hit.point.x, hit.point.y);
        for (const key of modifiers) await keyboard.down(key);
        await mouse.down({ button, clickCount: count });
        await mouse.up({ button, clickCount: count });
        for (const key of modifiers) await keyboard.up(key);
      });
      if (!done) return undefined;
      const { script, source, line } = done;
      const checked = before?.checked === undefined || how ? undefined : (await read(hit))?.checked;
      if (checked !== undefined && checked !== before?.checked)
        line.code = `await ${source}.${checked ? "check" : "uncheck"}();`;
      else if (count === 2 && script.before(line)?.key === `click ${source}`)
        script.merge(line, `click ${source}`, `await ${source}.dblclick(${how});`);
      else line.key = `click ${source}`;
      return undefined;
    },

    async select(spot, index) {
      const hit = await hitAt(app, spot);
      const labels = (await read(hit))?.options ?? [];
      const label = labels[index];
      if (label === undefined) throw new Error("The list has changed. Open it again.");
      const option = labels.indexOf(label) === index ? { label } : { index };
      await useMouse(hit, `selectOption(${literal(option)})`, () =>
        hit.element.selectOption(option, { timeout: 2000 }),
      );
    },

    async hover(spot) {
      const hit = await hitAt(app, spot);
      await useMouse(hit, `hover(${options({ position: positionIn(hit) })})`, () =>
        hit.page.mouse.move(hit.point.x, hit.point.y),
      );
    },

    async drag(from, to) {
      const hit = await hitAt(app, from);
      const { mouse } = hit.page;
      const end = { x: hit.point.x + to.x - from.x, y: hit.point.y + to.y - from.y };
      const act = async () => {
        await mouse.move(hit.point.x, hit.point.y);
        await mouse.down();
        await mouse.move(end.x, end.y, { steps: 5 });
        await mouse.up();
      };
      focus.set(from.window, hit.page);
      await useMouse(
        hit,
        `hover(${literal({ position: hit.offset })})`,
        act,
        "down()",
        `move(${rounded(end)}, { steps: 5 })`,
        "up()",
      );
    },

    async scroll(spot, by) {
      const hit = await hitAt(app, spot);
      const { mouse } = hit.page;
      const act = () => mouse.move(hit.point.x, hit.point.y).then(() => mouse.wheel(by.x, by.y));
      await useMouse(hit, `hover(${literal({ position: hit.offset })})`, act, `wheel(${rounded(by)})`);
    },

    press(window, key) {
      // Playwright presses only the keys of a US keyboard.
      if (/^[^ -~]$/u.test(key)) return useKeys(window, undefined, (page) => page.keyboard.insertText(key), key);
      return useKeys(window, key, (page) => page.keyboard.press(key));
    },

    type: (window, text) => useKeys(window, undefined, (page) => page.keyboard.insertText(text), text),
  };
}
