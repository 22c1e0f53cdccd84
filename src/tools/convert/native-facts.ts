import type { Page } from "playwright-core";
import type { App, MenuItem } from "../../../driver/index.ts";
import { literal, quote } from "../drive/script/literal.ts";
import { pathSource } from "../drive/script/script.ts";
import type { Fact, Facts } from "./facts.ts";
import { visibleItems } from "./menu-items.ts";
import { isAnything, matcherSource, wholeSource } from "./wildcards.ts";

function menuFacts(facts: Facts, subject: string, items: MenuItem[]): void {
  const all = visibleItems(items);
  facts.set(`items of ${subject}`, {
    entries: all.map(({ path }) => pathSource(path)),
    exact: true,
    has: (path) => `await expect(${subject}).toHaveMenuItem(${path});`,
    lacks: (path) => `await expect(${subject}).not.toHaveMenuItem(${path});`,
  });
  for (const { path, item } of all) {
    for (const name of ["checked", "enabled"] as const) {
      facts.set(`${name} of ${pathSource(path)} in ${subject}`, {
        entries: [literal({ [name]: item[name] })],
        exact: true,
        isState: true,
        has: (fields) => `await expect(${subject}).toHaveMenuItem(${pathSource(path)}, ${fields});`,
      });
    }
  }
}

async function windowFacts(facts: Facts, app: App, page: Page): Promise<void> {
  const window = app.browserWindow(page);
  const { focused: _, ...state } = await window.state();
  const { x, y, width, height } = await window.frame();
  const set = (key: string, matcher: string, fields: object) =>
    facts.set(`window's ${key}`, {
      entries: [literal(fields)],
      exact: true,
      isState: true,
      has: (entry) => `await expect(page).${matcher}(${entry});`,
    });
  facts.set("window's title", {
    entries: [await window.title()],
    has: (title) => `await expect(page).toHaveWindowTitle(${wholeSource(title)});`,
  });
  for (const [name, value] of Object.entries(state)) set(name, "toHaveWindowState", { [name]: value });
  // A window that fills the screen has the size of this machine's screen.
  if (state.maximized || state.fullScreen || state.minimized) return;
  set("position", "toHaveWindowFrame", { x, y });
  set("size", "toHaveWindowFrame", { width, height });
}

export async function nativeFacts(app: App, page: Page | undefined): Promise<Facts> {
  const facts: Facts = new Map();
  const list = (key: string, entries: string[], matcher: string, fields = wholeSource): Fact => {
    const fact = { entries, has: (entry: string) => `await expect(app).${matcher}(${fields(entry)});` };
    facts.set(key, fact);
    return fact;
  };
  const negated = (matcher: string) => (entry: string) => `await expect(app).not.${matcher}(${wholeSource(entry)});`;

  if (page) await windowFacts(facts, app, page);
  const count = list("windows", [String(app.windows().length)], "toHaveWindowCount", String);
  Object.assign(count, { exact: true, isState: true });
  const others = app.windows().filter((other) => other !== page);
  facts.set("other windows", {
    entries: await Promise.all(others.map((other) => app.browserWindow(other).title())),
    has: (title) => `await app.window({ title: ${wholeSource(title)} });`,
  });
  const text = await app.clipboard.readText();
  list("clipboard", text === null ? [] : [text], "toHaveClipboardText");
  facts.set("clipboard's image", {
    entries: (await app.clipboard.readImage()) ? ["image"] : [],
    has: () => "await expect.poll(() => app.clipboard.readImage()).not.toBeNull();",
  });
  const notifications = await app.notifications();
  list(
    "notifications",
    notifications.map(({ title }) => title),
    "toHaveNotification",
  );
  const bodies = notifications.flatMap(({ body }) => body || []);
  list("notifications' bodies", bodies, "toHaveNotification", (body) => `{ body: ${wholeSource(body)} }`);
  const calls = await app.shellCalls();
  for (const kind of new Set(calls.map((call) => call.kind))) {
    const targets = calls.filter((call) => call.kind === kind).map(({ target }) => target);
    const fields = (target: string) =>
      isAnything(target) ? literal({ kind }) : `{ kind: ${quote(kind)}, target: ${wholeSource(target)} }`;
    list(`calls of ${kind}`, targets, "toHaveShellCall", fields);
  }
  const navigations = (await app.navigations()).filter(({ url }) => !/^(data|about):/.test(url));
  const urlsOf = (name: string) => navigations.flatMap(({ event, url }) => (event === name ? url : []));
  list("navigations", urlsOf("will-navigate"), "toHaveNavigation").isState = true;
  // The next action may depend on the history, which changes only then.
  const arrival = (url: string) => `{ event: "did-navigate", url: ${wholeSource(url)} }`;
  list("arrivals", urlsOf("did-navigate"), "toHaveNavigation", arrival).isState = true;
  const shortcuts = list("shortcuts", await app.shortcuts.registered(), "toHaveShortcut", quote);
  Object.assign(shortcuts, { exact: true, lacks: negated("toHaveShortcut") });
  menuFacts(facts, "app", await app.menu.items());
  const trays = await app.trays();
  const titles = await Promise.all(trays.map((tray) => tray.title()));
  list("trays", titles, "toHaveTray").lacks =
    trays.length > 0 ? negated("toHaveTray") : () => "await expect(app).not.toHaveTray();";
  if (trays[0]) menuFacts(facts, "await app.tray()", await trays[0].items());
  return facts;
}

export function logFact(lines: string[]): Fact {
  return { entries: lines, has: (line) => `await expect.poll(person.log).toContainEqual(${matcherSource(line)});` };
}
