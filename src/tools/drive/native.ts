/** The native side of an app, used by hand. */
import type { App, Dialog, Menu } from "../../../driver/index.ts";
import { canonicalAccelerator, listOf, menuItemWithKeys } from "../../../driver/internal.ts";
import type { Recorder } from "./recorder.ts";
import { literal, quote } from "./script/literal.ts";
import { pathSource } from "./script/script.ts";
import type { Handlers, MenuName, NativeCommands } from "./state.ts";
import { pageOfWindow } from "./windows.ts";

/** What is picked by hand is on show, so there is nothing to wait for. */
const AT_ONCE = { timeout: 1000 };

/** Does `act`, and records it as `call` on `subject`. */
async function record(script: Recorder | undefined, subject: object, call: string, act: () => Promise<unknown>) {
  if (script) await script.act(`await ${await script.names.of(subject)}.${call};`, act);
  else await act();
}

/** Says whether one was open. */
export async function closeContextMenu(app: App, script?: Recorder): Promise<boolean> {
  const menu = app.info.hasAgent && app.contextMenu();
  if (menu) await record(script, menu, "dismiss()", () => menu.dismiss());
  return Boolean(menu);
}

/** An item with only a role, such as Copy, does what the page does with its keys. */
async function hasAccelerator(menu: Menu, keys: string): Promise<boolean> {
  const items = await menu.items();
  try {
    return Boolean(menuItemWithKeys(items, keys, "menu"));
  } catch {
    return false;
  }
}

/** Gives keys to a global shortcut or a menu, as the system does. Says whether one has taken them from the page. */
export async function pressNatively(app: App, keys: string, script?: Recorder): Promise<boolean> {
  if (!app.info.hasAgent) return false;
  const open = app.contextMenu();
  if (open && keys === "Escape") return closeContextMenu(app, script);
  const canonical = [...keys].length > 1 && canonicalAccelerator(keys);
  const menu = open ?? app.menu;
  if (canonical && (await app.shortcuts.registered()).some((one) => canonicalAccelerator(one) === canonical))
    await record(script, app, `shortcuts.press(${quote(keys)})`, () => app.shortcuts.press(keys, AT_ONCE));
  else if (canonical && (await hasAccelerator(menu, keys)))
    await record(script, menu, `press(${quote(keys)})`, () => menu.press(keys, AT_ONCE));
  else if (open) throw new Error("A context menu is open. Pick from it, or press Escape.");
  else return false;
  return true;
}

export function nativeCommands(
  app: App,
  recorder: () => Recorder | undefined,
  onAnswered: (dialog: Dialog) => void,
): Handlers<NativeCommands> {
  const use = (subject: object, call: string, act: () => Promise<unknown>) => record(recorder(), subject, call, act);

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
      if (answer !== "dismiss") {
        if ("paths" in answer && dialog.kind === "message")
          throw new Error(`A message box takes no path. Its buttons are: ${listOf(dialog.buttons)}.`);
        if (dialog.kind === "open" && !("paths" in answer && answer.paths.some(Boolean)))
          throw new Error("Give a path, or cancel the file dialog.");
      }
      if (answer === "dismiss") await use(dialog, "dismiss()", () => dialog.dismiss());
      else if ("paths" in answer)
        await use(dialog, `choose(${literal(answer.paths)})`, () => dialog.choose(answer.paths));
      else await use(dialog, `accept(${literal(answer.button)})`, () => dialog.accept(answer.button));
      onAnswered(dialog);
    },
    async pickMenuItem(name, path) {
      const menu = await menuOf(name);
      if (name !== "context") await closeContextMenu(app, recorder());
      await use(menu, `click(${pathSource(path)})`, () => menu.click(path, AT_ONCE));
    },
    async dismissMenu() {
      if (!(await closeContextMenu(app, recorder()))) throw new Error("No context menu is open.");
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
