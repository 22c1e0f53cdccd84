import type { Page } from "@playwright/test";
import type { App, Menu, MenuItem } from "electrobun-driver";
import { automate, expect, type ScriptOptions, test } from "electrobun-driver/test";
import { strictly } from "../support/kitchen.ts";
import { closeWith, expectWindow, newestEntry } from "../support/person.ts";

test.use(strictly);

/**
 * Electrobun draws neither menu on Linux, and there both bodies return at their first line. The driver takes menus from
 * the SDK, so the rest can be checked once the body is past that line.
 */
const pastTheLinuxCheck: ScriptOptions = {
  before: ({ app }) =>
    app.evaluate(() => {
      const { platform } = process;
      const isBody = (stack = "") => stack.split("\n")[2]?.includes("menus.test.ts");
      const get = () => (platform === "linux" && isBody(new Error().stack) ? "darwin" : platform);
      Object.defineProperty(process, "platform", { get });
    }),
};

/** An item as a playground writes it. */
type Asked = Partial<Omit<MenuItem, "submenu">> & { submenu?: Asked[] };

/** The label that a role has by default names what it does: "Select All", "Extend Selection Word Forward". */
const labelOf = (role: string) =>
  expect.stringMatching(
    new RegExp(
      role
        .split(/(?=[A-Z])/)
        .slice(0, 3)
        .join("|"),
      "i",
    ),
  );

/** What a person sees of an item that was asked for so. */
function shown({ type, label, role, action, accelerator, checked = false, enabled = true, submenu }: Asked): object {
  if (type === "separator") return { type };
  const state = { type: "normal", checked, enabled, hidden: false };
  return {
    ...state,
    label: label ?? (role ? labelOf(role) : ""),
    role,
    action,
    accelerator,
    submenu: submenu?.map(shown),
  };
}

function seen({ type, label, role, action, accelerator, checked, enabled, hidden, submenu }: MenuItem): object {
  if (type === "separator") return { type };
  return { type, label, role, action, accelerator, checked, enabled, hidden, submenu: submenu?.map(seen) };
}

/** The items that call the app, with their paths. */
function actionsIn(items: Asked[], above: (string | number)[] = []): [(string | number)[], Asked][] {
  return items.flatMap((item, index) => {
    const path = [...above, item.label ?? index];
    if (item.submenu) return actionsIn(item.submenu, path);
    return item.action && item.enabled !== false ? [[path, item]] : [];
  });
}

/** Does what makes the page ask for a menu, and returns that menu as it was asked for. */
async function menuAskedBy(app: App, method: string, action: () => Promise<unknown>): Promise<Asked[]> {
  const [{ params }] = await Promise.all([app.rpc.waitFor({ type: "response", method }), action()]);
  return (params as { menu: Asked[] }).menu;
}

async function expectMenu(menu: Menu, asked: Asked[]): Promise<void> {
  expect((await menu.items()).map(seen), "the menu is the one that was asked for").toEqual(asked.map(shown));
}

async function expectPick(page: Page, { action = "", data }: Asked): Promise<void> {
  await expect(newestEntry(page).locator(".action")).toHaveText(action);
  await expect(newestEntry(page).locator(".data")).toHaveText(data ? [`Data: ${JSON.stringify(data)}`] : []);
}

automate("Application menu playground", pastTheLinuxCheck, async ({ app, page }) => {
  await expectWindow(app, page, "Application Menu Playground", { x: 100, y: 50, width: 800, height: 600 });
  await expect(app).toHaveMenuItem("Test > Click Me!");
  await app.menu.press("CommandOrControl+T");
  await expectPick(page, { action: "test-action" });

  const names = ["Basic Menu", "Checkboxes", "Nested Submenus", "Accelerator Matrix", "Text Editing Roles"];
  for (const name of [...names, "Standard Roles"]) {
    const asked = await menuAskedBy(app, "setApplicationMenu", () => page.getByRole("button", { name }).click());
    await expectMenu(app.menu, asked);
    for (const [path, item] of actionsIn(asked).slice(-4)) {
      await app.menu.click(path);
      await expectPick(page, item);
    }
  }

  const text = page.locator("#testTextarea");
  await text.fill("carrot");
  await app.menu.click("Edit > Select All");
  await app.menu.click("Edit > Cut");
  await expect(text).toHaveValue("");
  await expect(app).toHaveClipboardText("carrot");
  await app.menu.click("Edit > Paste");
  await expect(text).toHaveValue("carrot");
  await closeWith(page.locator("#doneBtn"));
});

automate("Context menu playground", pastTheLinuxCheck, async ({ app, page }) => {
  await expectWindow(app, page, "Context Menu Playground", { x: 150, y: 80, width: 800, height: 600 });
  const rightClick = () => page.locator("#testArea").click({ button: "right" });
  async function openBy(action: () => Promise<void>) {
    const opened = app.waitForEvent("contextmenu");
    const [menu, asked] = await Promise.all([opened, menuAskedBy(app, "showContextMenu", action)]);
    await expectMenu(menu, asked);
    return { menu, asked };
  }

  for (const name of ["Basic Menu", "With Custom Data", "Submenus", "Disabled Items", "Custom Accelerators"]) {
    const { menu, asked } = await openBy(() => page.getByRole("button", { name }).click());
    await menu.dismiss();
    for (const [path, item] of actionsIn(asked).slice(-2)) {
      const current = await openBy(rightClick);
      expect(current.asked, "a right click shows the current menu").toEqual(asked);
      await current.menu.click(path);
      await expectPick(page, item);
    }
  }
  await closeWith(page.locator("#doneBtn"));
});
