/** The commands of a recording, and the assertions that can be added to it. */
import { expect } from "@playwright/test";
import type { Locator } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import { contentOf, hitAt, type Target } from "./elements.ts";
import type { Recorder } from "./recorder.ts";
import { quote } from "./script/literal.ts";
import { locatorSource } from "./script/locator.ts";
import type { Handlers, RecordCommands } from "./state.ts";
import { pageOfWindow } from "./windows.ts";

const LONGEST_TEXT = 100;
const AT_ONCE = { timeout: 1000 };

type Subject = Pick<Target, "locator" | "page" | "id" | "element">;

/** An element that is found by its text is not found once that is wrong, so a failure could not say what it is. */
async function steadyLocator({ locator, page, id }: Subject): Promise<Locator> {
  const source = locatorSource(locator);
  if (!/getByText\(|hasText: |{ name: /.test(source) || source.includes(".contentFrame()")) return locator;
  const byId = /^[a-z][a-z_-]*\d?$/i.test(id) && page.locator(`#${id}`);
  return byId && (await byId.count()) === 1 ? byId : locator;
}

/** The source of an assertion that holds for the element now. It is tried, so that the script will pass. */
export async function assertionOn(hit: Subject): Promise<{ locator: Locator; call: string }> {
  const { text, value = "", hasValue, checked } = await hit.element.evaluate(contentOf);
  const locator = hasValue || checked !== undefined ? hit.locator : await steadyLocator(hit);
  const start = [...text].slice(0, LONGEST_TEXT).join("");
  const it = expect(locator);
  const [call, check]: [string, () => Promise<void>] =
    checked !== undefined
      ? [`${checked ? "" : "not."}toBeChecked()`, () => it.toBeChecked({ checked, ...AT_ONCE })]
      : hasValue
        ? [`toHaveValue(${quote(value)})`, () => it.toHaveValue(value, AT_ONCE)]
        : start === text
          ? [`toHaveText(${quote(text)})`, () => it.toHaveText(text, AT_ONCE)]
          : [`toContainText(${quote(start)})`, () => it.toContainText(start, AT_ONCE)];
  await check().catch(() => {
    throw new Error("That element's text does not hold still, or is not all its own. Choose a smaller part.");
  });
  return { locator, call };
}

export function recordCommands(app: App, current: () => Recorder | undefined): Handlers<RecordCommands> {
  function recorder(): Recorder {
    const found = current();
    if (!found) throw new Error("Only an app that is driven by hand can be recorded.");
    return found;
  }

  return {
    record: (on) => recorder().setRecording(on),
    rename: (name) => recorder().rename(name),
    remove: (id) => recorder().recording.remove(id),
    takeIn: () => recorder().recording.takeIn(),
    undo: () => recorder().recording.undo(),
    redo: () => recorder().recording.redo(),
    write: () => recorder().save(),
    async checkText(spot) {
      const { locator, call } = await assertionOn(await hitAt(app, spot));
      recorder().check(`await expect(${await recorder().locator(locator)}).${call};`);
    },
    async checkBaseline(window) {
      const page = pageOfWindow(app, window);
      const baseline = { png: await app.screenshot(page, { timeout: 5000 }), renderer: app.browserView(page).renderer };
      recorder().check(`await expect(${await recorder().names.of(page)}).toMatchBaseline`, baseline);
    },
  };
}
