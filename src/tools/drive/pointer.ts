/** The mouse and the keyboard, used on the picture of a window. */
import type { Page } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import { contextOfApp } from "../../../driver/internal.ts";
import { contentOf, focusedIn, type Hit, hitAt, type Target } from "./elements.ts";
import { closeContextMenu, pressNatively } from "./native.ts";
import type { Recorder } from "./recorder.ts";
import { literal, quote } from "./script/literal.ts";
import type { Handlers, Point, PointerCommands } from "./state.ts";
import { pageOfWindow } from "./windows.ts";

/** The keys that a `fill` of the field's whole value stands for. */
const EDITING = /^(.|(\w+\+)*(Backspace|Delete))$/u;

const options = (fields: object) => literal(fields).replace("{}", "");
const rounded = ({ x, y }: Point) => `${Math.round(x)}, ${Math.round(y)}`;
const positionIn = (hit: Hit) => (hit.placeMatters ? hit.offset : undefined);
/** An action may navigate, and take the element with it. */
const read = ({ element }: Target) => element.evaluate(contentOf).catch(() => undefined);

/** An action that closes its own window has worked. */
export const unlessClosed = (page: Page, act: () => Promise<unknown>) => () =>
  act().catch((error) => (page.isClosed() ? undefined : Promise.reject(error)));

/** Drags the mouse. If the app takes the press for a hold on the window, moves that instead, and returns its place. */
async function dragFrom(app: App, main: Page, { page, point }: Hit, by: Point): Promise<Point | undefined> {
  const [context, window] = [contextOfApp(app), app.browserWindow(main)];
  const frame = app.info.hasAgent ? await window.frame() : undefined;
  let isHeld = false;
  const stop = context.channel.on({
    dragStarted() {
      isHeld = true;
    },
  });
  try {
    await page.mouse.move(point.x, point.y);
    await page.mouse.down();
    // The preload sends its messages from a timer.
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 50)));
    await context.catchUp();
    if (!isHeld) await page.mouse.move(point.x + by.x, point.y + by.y, { steps: 5 });
    await page.mouse.up();
  } finally {
    stop();
  }
  if (!isHeld || !frame) return undefined;
  await window.move(frame.x + by.x, frame.y + by.y);
  return window.frame();
}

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
    const earlier =
      isEditingKey && typing?.line === script.recording.lines.at(-1) && typing?.target.page === page && typing.target;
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
    const after = edits ? await read(target) : undefined;
    // A fill also decides where the next key acts, so it stands only for an edit that leaves the caret at the end.
    if (!after?.endsAtCaret || after.value === undefined || after.value === before?.value) return;
    script.recording.merge(line, `fill ${source}`, `await ${source}.fill(${quote(after.value)});`);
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
      // The click that closes a menu does nothing else, but a right click opens the next.
      if ((await closeContextMenu(app, recorder())) && button === "left") return undefined;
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
      else if (count === 2 && script.recording.before(line)?.key === `click ${source}`)
        script.recording.merge(line, `click ${source}`, `await ${source}.dblclick(${how});`);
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
      if (await closeContextMenu(app, recorder())) return undefined;
      const hit = await hitAt(app, from);
      const by = { x: to.x - from.x, y: to.y - from.y };
      const end = { x: hit.point.x + by.x, y: hit.point.y + by.y };
      let place: Point | undefined;
      const act = async () => (place = await dragFrom(app, pageOfWindow(app, from.window), hit, by));
      focus.set(from.window, hit.page);
      const done = await useMouse(
        hit,
        `hover(${literal({ position: hit.offset })})`,
        act,
        "down()",
        `move(${rounded(end)}, { steps: 5 })`,
        "up()",
      );
      if (done && place) {
        const window = await done.script.names.of(pageOfWindow(app, from.window));
        const args = [done.source, literal(by), options({ position: positionIn(hit) })].filter(Boolean);
        done.line.code = `await app.browserWindow(${window}).drag(${args.join(", ")});`;
      }
      return place;
    },

    async scroll(spot, by) {
      await closeContextMenu(app, recorder());
      const hit = await hitAt(app, spot);
      const { mouse } = hit.page;
      const act = () => mouse.move(hit.point.x, hit.point.y).then(() => mouse.wheel(by.x, by.y));
      await useMouse(hit, `hover(${literal({ position: hit.offset })})`, act, `wheel(${rounded(by)})`);
    },

    async press(window, key) {
      if (await pressNatively(app, key, recorder())) return;
      // Playwright presses only the keys of a US keyboard.
      if (/^[^ -~]$/u.test(key)) return useKeys(window, undefined, (page) => page.keyboard.insertText(key), key);
      return useKeys(window, key, (page) => page.keyboard.press(key));
    },

    type: (window, text) => useKeys(window, undefined, (page) => page.keyboard.insertText(text), text),
  };
}
