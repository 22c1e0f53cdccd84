import { BrowserWindow, GlobalShortcut, Utils } from "electrobun/bun";
import { defineTest } from "electrobun-driver/suite";

/** Tests that need neither a person nor a script. */
export const automatedTests = [
  defineTest({
    id: "clipboard-round-trip",
    title: "Text comes back from the clipboard as it went in",
    category: "Desktop",
    description: "Line breaks and characters beyond ASCII survive.",
    interactive: false,
    apiSurface: ["Utils.clipboardWriteText", "Utils.clipboardReadText"],
    run({ assert }) {
      const text = "Grüße\n世界";
      Utils.clipboardWriteText(text);
      const read = Utils.clipboardReadText();
      assert(read === text, `Read ${JSON.stringify(read)}`);
    },
  }),
  defineTest({
    id: "shortcut-registers-once",
    title: "A shortcut can be registered only once",
    category: "Menus",
    description: "A second registration is refused until the first is removed.",
    interactive: false,
    apiSurface: ["GlobalShortcut"],
    run({ assert }) {
      const keys = "CommandOrControl+Shift+J";
      const register = () => GlobalShortcut.register(keys, () => {});
      assert(register(), "The first registration was refused");
      assert(!register(), "The second registration was accepted");
      assert(GlobalShortcut.unregister(keys), "The shortcut could not be removed");
      assert(!GlobalShortcut.isRegistered(keys), "The shortcut is still registered");
    },
  }),
  defineTest({
    id: "window-loads-view",
    title: "A window loads its views:// page",
    category: "Webviews",
    description: "dom-ready reports the URL that the window was given.",
    interactive: false,
    apiSurface: ["BrowserWindow", "BrowserView.on"],
    async run({ assert }) {
      const url = "views://windows/note.html";
      const window = new BrowserWindow({ title: "Note", url });
      const event = await new Promise((resolve) => window.webview.on("dom-ready", resolve));
      window.close();
      const { detail } = (event as { data: { detail: string } }).data;
      assert(detail === url, `Loaded ${detail}`);
    },
  }),
];
