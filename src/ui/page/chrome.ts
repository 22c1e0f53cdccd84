/** What every page has: keys, a toast and a theme. */
import { byId, fill, iconButton } from "./dom.ts";

const TOAST_MS = 6000;

/** Whether a key belongs to a field, or to the app. */
function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches("input:not([type=range]), textarea, select, .screen");
}

export function onKey(keys: readonly string[], run: (event: KeyboardEvent) => void, applies = () => true): void {
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented || !keys.includes(event.key)) return;
    if (!applies() || (event.key.length === 1 && isTyping(event))) return;
    event.preventDefault();
    run(event);
  });
}

let toastTimer: ReturnType<typeof setTimeout> | undefined;

export function toast(text: string, kind: "error" | "note" = "note"): void {
  const element = Object.assign(byId("toast"), { textContent: text, className: kind, hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element.hidden = true), TOAST_MS);
}

export function drawTheme(): void {
  const root = document.documentElement;
  const toggle = () => {
    const isDark = root.style.colorScheme
      ? root.style.colorScheme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    root.style.colorScheme = isDark ? "light" : "dark";
  };
  fill(byId("theme"), iconButton("theme", "Switch between light and dark", toggle));
}
