/** What every page has: keys, a toast and a theme. */
import { byId, fill, iconButton } from "./dom.ts";

const TOAST_MS = 6000;

/** Whether a key belongs to a field, or to the app. */
function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches("input:not([type=range]), textarea, select, .screen");
}

export function onKey(keys: readonly string[], run: (event: KeyboardEvent) => void, applies = () => true): void {
  document.addEventListener("keydown", (event) => {
    // Caps Lock and Shift change a letter's case.
    const isOne = keys.includes(event.key.length === 1 ? event.key.toLowerCase() : event.key);
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented || !isOne) return;
    if (!applies() || (event.key.length === 1 && isTyping(event))) return;
    event.preventDefault();
    run(event);
  });
}

let toastTimer: ReturnType<typeof setTimeout> | undefined;

export function toast(text: string, kind: "error" | "note" = "note"): void {
  Object.assign(byId("toast"), { textContent: text, className: kind, hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(hideToast, TOAST_MS);
}

export function hideToast(): void {
  byId("toast").hidden = true;
}

/** A value that outlasts a reload of this tab. */
export function remembered<Value>(name: string, first: Value): { value: Value } {
  const key = `${location.pathname}${name}`;
  const kept = { value: JSON.parse(sessionStorage.getItem(key) ?? JSON.stringify(first)) as Value };
  addEventListener("pagehide", () => sessionStorage.setItem(key, JSON.stringify(kept.value)));
  return kept;
}

export function drawTheme(): void {
  const root = document.documentElement;
  const scheme = remembered("theme", "");
  root.style.colorScheme = scheme.value;
  const toggle = () => {
    const isDark = root.style.colorScheme
      ? root.style.colorScheme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    scheme.value = isDark ? "light" : "dark";
    root.style.colorScheme = scheme.value;
  };
  fill(byId("theme"), iconButton("theme", "Switch between light and dark", toggle));
}
