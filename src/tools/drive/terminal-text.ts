/** The debugger's state as lines of text. */
import { escapeUnseen } from "./script/literal.ts";
import type { DialogView, MenuItem, State, Step, TimelineEntry } from "./state.ts";
import { hasFailed, linesAhead, nextStep, statusOf, troubleOf } from "./summary.ts";

const MARKS = { waiting: "next", running: "running", passed: "ok", failed: "FAILED", byHand: "by hand" };

/** Text from the app must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\n\t]+/g, escapeUnseen);
}

const indented = (text: string) => text.replace(/^(?=.)/gm, "  ");

export function stepText({ state, title, source }: Step, index: number): string {
  return `${MARKS[state].padEnd(7)} ${index + 1}. ${title}${source ? `  (${source.file}:${source.line})` : ""}`;
}

function dialogText({ kind, title, message, buttons }: DialogView): string {
  if (kind === "open") return "A file dialog waits. Answer it with: choose PATH, or dismiss";
  return `A message box waits: ${[title, message].filter(Boolean).join(": ")} [${buttons.join(", ")}]`;
}

/** Where the run stands. */
export function standing(state: State): string[] {
  const next = nextStep(state);
  const lines = next && !hasFailed(state) ? [] : [statusOf(state), ...state.errors.map(indented)];
  for (const { path, pictures, approved } of state.baselines) {
    if (!approved && pictures.actual) lines.push(`The baseline ${path} can be replaced with: approve`);
  }
  if (next) lines.push(stepText(next, state.steps.indexOf(next)));
  if (next?.source) lines.push(`${" ".repeat(8)}${next.source.code}`);
  if (state.dialog) lines.push(dialogText(state.dialog));
  return lines;
}

export function listText(state: State): string[] {
  const ahead = linesAhead(state).map((line) => `line ${line}: ${state.source?.lines[line - 1]?.trim()}`);
  return [...state.steps.map(stepText), ...ahead];
}

export function menuText(items: MenuItem[], indent = "  "): string[] {
  return items
    .filter(({ type, hidden }) => type !== "separator" && !hidden)
    .flatMap(({ label, checked, enabled, submenu = [] }) => [
      `${indent}${label.replaceAll("\n", " ")}${checked ? " (checked)" : ""}${enabled ? "" : " (disabled)"}`,
      ...menuText(submenu, `${indent}  `),
    ]);
}

export function nativeText({ native, dialog }: State): string[] {
  if (!native) return ["There is no native side to show."];
  const { menu, contextMenu = [], trays, shortcuts, notifications, clipboard } = native;
  const section = (title: string, lines: string[]) => (lines.length > 0 ? [title, ...lines] : []);
  return [
    ...(dialog ? [dialogText(dialog)] : []),
    ...section("Application menu", menuText(menu)),
    ...section("Context menu", menuText(contextMenu)),
    ...trays.flatMap(({ title, items }) => [`Tray ${title}`, ...menuText(items)]),
    ...section("Shortcuts", shortcuts.map(indented)),
    ...section(
      "Notifications",
      notifications.map(({ title, body }) => indented(`${title}: ${body}`)),
    ),
    `Clipboard: ${clipboard.picture ? "an image" : (JSON.stringify(clipboard.text) ?? "empty")}`,
  ];
}

export function viewsText({ windows }: State): string[] {
  return windows.flatMap(({ title, webviews }) =>
    webviews.map(({ id, url, isTag }) => `${id}  ${url}  (${isTag ? "a tag in " : ""}${JSON.stringify(title)})`),
  );
}

export function timelineText(entries: TimelineEntry[]): string[] {
  return entries.map((entry) => `${troubleOf(entry) ? "!" : " "} ${entry.kind.padEnd(12)} ${entry.text}`);
}
