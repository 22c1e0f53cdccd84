// Widgets that others have written, which read far more of an input than its click.
import { expect } from "@playwright/test";
import { PATHS, testOn } from "./paths.ts";

const FILES = {
  "src/main/index.html": `<!doctype html><head><meta charset="utf-8"><style>
  .ProseMirror { white-space: pre-wrap }
  #list li { height: 30px }
  .track { position: relative; display: block; width: 200px; height: 20px }
  [role=slider] { display: block; width: 10px; height: 20px; background: gray }
</style></head><div id="code"></div><div id="prose"></div><div id="radix"></div>
<ul id="list"><li>One</li><li>Two</li><li>Three</li></ul><output></output><script type="module" src="index.js"></script>`,
  "src/main/index.ts": `import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { EditorView as CodeMirror, keymap as codeKeys } from "@codemirror/view";
import * as Select from "@radix-ui/react-select";
import * as Slider from "@radix-ui/react-slider";
import { baseKeymap, toggleMark } from "prosemirror-commands";
import { keymap } from "prosemirror-keymap";
import { schema } from "prosemirror-schema-basic";
import { EditorState } from "prosemirror-state";
import { EditorView as ProseMirror } from "prosemirror-view";
import { createElement as h } from "react";
import { createRoot } from "react-dom/client";
import Sortable from "sortablejs";

const at = (id) => document.getElementById(id);
const extensions = [history(), codeKeys.of([...defaultKeymap, ...historyKeymap])];
const code = new CodeMirror({ doc: "first\\nsecond", parent: at("code"), extensions });

const doc = schema.node("doc", null, ["alpha", "beta"].map((text) => schema.node("paragraph", null, schema.text(text))));
const plugins = [keymap({ ...baseKeymap, "Mod-b": toggleMark(schema.marks.strong) })];
const prose = new ProseMirror(at("prose"), { state: EditorState.create({ doc, plugins }) });
window.models = { code: () => code.state.doc.toString(), prose: () => prose.state.doc.toString() };

const item = (name) => h(Select.Item, { key: name, value: name }, h(Select.ItemText, null, name));
const list = h(Select.Content, { position: "popper" }, h(Select.Viewport, null, ["Apple", "Banana", "Cherry"].map(item)));
const select = h(Select.Root, { defaultValue: "Apple" }, h(Select.Trigger, null, h(Select.Value)), h(Select.Portal, null, list));
const slider = h(Slider.Root, { className: "track", defaultValue: [10], step: 10 }, h(Slider.Track), h(Slider.Thumb));
createRoot(at("radix")).render(h("div", null, select, slider));

Sortable.create(at("list"), { onEnd: ({ oldIndex, newIndex }) => (document.querySelector("output").value = oldIndex + " to " + newIndex) });`,
};

/** What the editor itself holds, which its elements may not show. */
const model = (page, name: string) => expect.poll(() => page.evaluate((name) => window.models[name](), name));

for (const [path, connect] of PATHS) {
  const test = testOn(connect, FILES);
  test.describe(`with ${path}`, () => {
    test.describe.configure({ mode: "default" });

    test("CodeMirror is filled, typed into and undone", async ({ page }) => {
      await page.getByText("second").click();
      await page.keyboard.type("!\nthird");
      await model(page, "code").toBe("first\nsecond!\nthird");
      await page.locator(".cm-content").blur();
      await page.locator(".cm-content").fill("new");
      await model(page, "code").toBe("new");
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.press("Backspace");
      await model(page, "code").toBe("");
      await page.keyboard.press("ControlOrMeta+z");
      await model(page, "code").toBe("new");
    });

    test("CodeMirror's text is replaced by a fill that comes first", async ({ page }) => {
      await page.locator(".cm-content").fill("one\ntwo");
      await model(page, "code").toBe("one\ntwo");
    });

    test("ProseMirror takes the caret, keys and a selected word", async ({ page }) => {
      await page.getByText("beta").click();
      await page.keyboard.type("s!");
      await page.keyboard.press("Backspace");
      await model(page, "prose").toBe('doc(paragraph("alpha"), paragraph("betas"))');
      await page.keyboard.type("\ngamma");
      await model(page, "prose").toBe('doc(paragraph("alpha"), paragraph("betas"), paragraph("gamma"))');
      await page.getByText("alpha").dblclick({ position: { x: 10, y: 8 } });
      await page.keyboard.type("A");
      await model(page, "prose").toBe('doc(paragraph("A"), paragraph("betas"), paragraph("gamma"))');
      await page.locator(".ProseMirror").fill("all");
      await model(page, "prose").toBe('doc(paragraph("all"))');
    });

    test("Radix's Select is worked by the mouse and by keys", async ({ page }) => {
      const select = page.getByRole("combobox");
      await select.click();
      await page.getByRole("option", { name: "Banana" }).click();
      await expect(select).toHaveText("Banana");
      await expect(select).toBeFocused();
      await page.keyboard.press("Enter");
      await expect(page.getByRole("option", { name: "Banana" })).toBeFocused();
      await page.keyboard.press("ArrowDown");
      await expect(page.getByRole("option", { name: "Cherry" })).toBeFocused();
      await page.keyboard.press("Enter");
      await expect(select).toHaveText("Cherry");
    });

    test("Radix's Slider follows a drag that leaves it, and keys", async ({ page }) => {
      const thumb = page.getByRole("slider");
      await thumb.hover();
      const { x, y } = await page.locator(".track").boundingBox();
      await page.mouse.down();
      await page.mouse.move(x + 140, y + 80, { steps: 3 });
      await page.mouse.up();
      await expect(thumb).toHaveAttribute("aria-valuenow", "70");
      await page.keyboard.press("ArrowRight");
      await expect(thumb).toHaveAttribute("aria-valuenow", "80");
    });

    test("SortableJS reorders a list", async ({ page }) => {
      const rows = page.getByRole("listitem");
      const { x, y } = await rows.last().boundingBox();
      await rows.first().hover();
      await page.mouse.down();
      await page.mouse.move(x + 20, y + 25, { steps: 5 });
      // SortableJS ignores the pointer for 30 ms after each swap, so the pointer stirs as a hand would.
      await expect(async () => {
        await page.mouse.move(x + 21, y + 25);
        await page.mouse.move(x + 20, y + 25);
        expect(await rows.allTextContents()).toEqual(["Two", "Three", "One"]);
      }).toPass({ timeout: 10_000 });
      await page.mouse.up();
      await expect(rows).toHaveText(["Two", "Three", "One"]);
      await expect(page.getByRole("status")).toHaveText("0 to 2");
    });
  });
}
