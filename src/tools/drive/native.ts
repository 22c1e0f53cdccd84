/** The native side of an app, used by hand. */
import type { App, Dialog, Menu } from "../../../driver/index.ts";
import type { Recorder } from "./recorder.ts";
import { literal, quote } from "./script/literal.ts";
import { pathSource } from "./script/script.ts";
import type { Handlers, MenuName, NativeCommands } from "./state.ts";
import { pageOfWindow } from "./windows.ts";

/** What is picked by hand is on show, so there is nothing to wait for. */
const AT_ONCE = { timeout: 1000 };

export function nativeCommands(
  app: App,
  recorder: () => Recorder | undefined,
  onAnswered: (dialog: Dialog) => void,
): Handlers<NativeCommands> {
  /** Does `act`, and records it as `call` on `subject`. */
  async function use(subject: object, call: string, act: () => Promise<unknown>): Promise<void> {
    const script = recorder();
    if (script) await script.act(`await ${await script.names.of(subject)}.${call};`, act);
    else await act();
  }

  function contextMenu() {
    const menu = app.contextMenu();
    if (!menu) throw new Error("No context menu is open.");
    return menu;
  }

  async function tray(id: number) {
    const found = (await app.trays()).find((tray) => tray.id === id);
    if (!found) throw new Error(`There is no tray ${id}.`);
    return found;
  }

  const menuOf = async (name: MenuName): Promise<Menu> =>
    name === "application" ? app.menu : name === "context" ? contextMenu() : tray(name);

  return {
    async answer(answer) {
      const dialog = app.pendingDialog();
      if (!dialog) throw new Error("No dialog is open.");
      if (answer === "dismiss") await use(dialog, "dismiss()", () => dialog.dismiss());
      else if ("paths" in answer)
        await use(dialog, `choose(${literal(answer.paths)})`, () => dialog.choose(answer.paths));
      else await use(dialog, `accept(${literal(answer.button)})`, () => dialog.accept(answer.button));
      onAnswered(dialog);
    },
    async pickMenuItem(name, path) {
      const menu = await menuOf(name);
      await use(menu, `click(${pathSource(path)})`, () => menu.click(path, AT_ONCE));
    },
    dismissMenu() {
      const menu = contextMenu();
      return use(menu, "dismiss()", () => menu.dismiss());
    },
    async clickTray(id) {
      const found = await tray(id);
      await use(found, "clickIcon()", () => found.clickIcon(AT_ONCE));
    },
    pressShortcut: (keys) => use(app, `shortcuts.press(${quote(keys)})`, () => app.shortcuts.press(keys, AT_ONCE)),
    writeClipboard: (text) => use(app, `clipboard.writeText(${quote(text)})`, () => app.clipboard.writeText(text)),
    async closeWindow(id) {
      const page = pageOfWindow(app, id);
      const name = await recorder()?.names.of(page);
      await use(app, `browserWindow(${name}).close()`, () => app.browserWindow(page).close());
    },
  };
}
