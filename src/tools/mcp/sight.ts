/** All that a person sees of an app, as text, and what has changed in it. */
import type { Page } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import { contextOfApp, messageOf } from "../../../driver/internal.ts";
import { atMost } from "../drive/at-most.ts";
import { quote } from "../drive/script/literal.ts";
import type { NativeView } from "../drive/state.ts";
import { menuText } from "../drive/terminal-text.ts";
import type { Prompts } from "./prompts.ts";
import { ariaOf, pagesOf, refOf } from "./refs.ts";

const PAGE_MS = 5000;

export interface Section {
  heading: string;
  lines: string[];
}

/** Each section under a name that lasts, such as a webview's ref. */
export type Sight = Map<string, Section>;

/** What waits for an answer. Every reply begins with it. */
export function questionText(app: App, { dialog: own, chooser }: Prompts): string[] {
  const dialog = app.pendingDialog();
  if (own) return [`Open dialog: the page's ${own.type()} ${quote(own.message())}, buttons "OK", "Cancel"`];
  if (chooser) return [`Open dialog: the page's file chooser, for ${chooser.isMultiple() ? "files" : "one file"}`];
  if (!dialog || contextOfApp(app).life.ended) return [];
  if (dialog.kind !== "open") {
    const words = [dialog.title, dialog.message, dialog.detail].filter(Boolean).map(quote).join(" ");
    return [`Open dialog: message box ${words}, buttons ${dialog.buttons.map(quote).join(", ")}`];
  }
  const takes = [dialog.canChooseFiles && "files", dialog.canChooseDirectory && "folders"].filter(Boolean).join(" or ");
  const count = dialog.allowsMultipleSelection ? "several paths" : "one path";
  return [`Open dialog: file dialog for ${takes}, types ${quote(dialog.allowedFileTypes)}, ${count}`];
}

async function webviewSection(app: App, page: Page, frozen?: Sight): Promise<[string, Section]> {
  const { scene } = contextOfApp(app);
  const [ref, window, { hostId, hidden }] = [refOf(app, page), scene.windowOf(page), scene.webviewOf(page)];
  const what = app.windows().includes(page)
    ? `Window ${quote(window.title)}`
    : hostId === undefined
      ? `Webview in the window ${quote(window.title)}`
      : `Tag in w${hostId}`;
  const unseen = hidden || !window.visible ? "hidden" : window.minimized && "minimized";
  const heading = `${what} [ref=${ref}] ${page.url().slice(0, 200)}${unseen ? ` (${unseen})` : ""}`;
  if (unseen) return [ref, { heading, lines: [] }];
  if (frozen) return [ref, { heading, lines: frozen.get(ref)?.lines ?? [] }];
  const lines = await atMost(PAGE_MS + 500, ariaOf(app, page, PAGE_MS)).catch((error) => [
    `(It cannot be read now: ${messageOf(error).split("\n")[0]})`,
  ]);
  return [ref, { heading, lines }];
}

function nativeSections({ menu, contextMenu, trays, shortcuts, notifications }: NativeView): [string, Section][] {
  const listed = (heading: string, lines: string[]): [string, Section][] =>
    lines.length > 0 ? [[heading, { heading, lines }]] : [];
  return [
    ...listed("Context menu [menu=context]", menuText(contextMenu ?? [], "")),
    ...listed("Application menu [menu=application]", menuText(menu, "")),
    ...trays.map(({ id, title, items }): [string, Section] => [
      `tray${id}`,
      { heading: `Tray ${quote(title)} [menu=tray${id}]`, lines: menuText(items, "") },
    ]),
    ...listed("Global shortcuts", shortcuts),
    ...listed(
      "Notifications",
      notifications.map(({ title, body }) => [title, body].flatMap((text) => (text ? quote(text) : [])).join(": ")),
    ),
  ];
}

/** With `frozen`, the pages cannot be asked, and are given as they were. */
export async function see(app: App, native: NativeView | null, frozen?: Sight): Promise<Sight> {
  // A webview may close while it is read.
  const webviews = await Promise.allSettled(pagesOf(app).map((page) => webviewSection(app, page, frozen)));
  const read = webviews.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
  return new Map([...read, ...(native ? nativeSections(native) : [])]);
}

const whole = ({ heading, lines }: Section) => [heading, ...lines.map((line) => `  ${line}`)];

export function sightText(sight: Sight): string[] {
  return [...sight.values()].flatMap(whole);
}

/** The lines of `lines` that `others` has fewer of. A move of the focus alone is no news. */
function missing(lines: string[], others: string[]): string[] {
  const plain = (line: string) => line.replace(" [active]", "");
  const counts = new Map<string, number>();
  for (const line of others.map(plain)) counts.set(line, (counts.get(line) ?? 0) + 1);
  return lines.filter((line) => {
    const left = counts.get(plain(line)) ?? 0;
    counts.set(plain(line), left - 1);
    return left <= 0;
  });
}

function sectionChanges(before: Section, now: Section): string[] {
  const [gone, added] = [missing(before.lines, now.lines), missing(now.lines, before.lines)];
  const count = gone.length + added.length;
  const plain = ({ lines }: Section) => lines.join("\n").replaceAll(" [active]", "");
  const isReordered = count === 0 && plain(before) !== plain(now);
  if (isReordered || count > now.lines.length) return whole({ ...now, heading: `Now: ${now.heading}` });
  if (count === 0 && before.heading === now.heading) return [];
  const marked = (mark: string, lines: string[]) => lines.map((line) => `${mark} ${line.trim().replace(/^- /, "")}`);
  return whole({ heading: `Changed: ${now.heading}`, lines: [...marked("gone", gone), ...marked("new ", added)] });
}

export function changesText(before: Sight, now: Sight): string[] {
  const gone = [...before].flatMap(([name, { heading }]) => (now.has(name) ? [] : `Gone: ${heading}`));
  const changed = [...now].flatMap(([name, section]) => {
    const earlier = before.get(name);
    return earlier ? sectionChanges(earlier, section) : whole({ ...section, heading: `New: ${section.heading}` });
  });
  return [...gone, ...changed];
}
