/** The editing commands of a system, as functions that run in a page. */

/** Returns what goes on the clipboard. */
export function edit([role, pasted]: [string, string]): string | undefined {
  let target = document.activeElement ?? document.body;
  while (target.shadowRoot?.activeElement) target = target.shadowRoot.activeElement;
  const clipboardData = new DataTransfer();
  const unhandled = (type: string) =>
    target.dispatchEvent(new ClipboardEvent(type, { clipboardData, bubbles: true, cancelable: true, composed: true }));
  if (role === "copy" || role === "cut") {
    if (!unhandled(role)) return clipboardData.getData("text/plain") || undefined;
    const { value, selectionStart, selectionEnd, type } = target as HTMLInputElement;
    if (type === "password") return undefined;
    const text =
      typeof selectionStart === "number" ? value.slice(selectionStart, selectionEnd ?? 0) : String(getSelection());
    if (role === "cut" && text) document.execCommand("delete");
    return text || undefined;
  }
  if (role.startsWith("paste")) {
    clipboardData.setData("text/plain", pasted);
    if (unhandled("paste") && pasted) document.execCommand("insertText", false, pasted);
  } else document.execCommand(role);
  return undefined;
}

export function hasCaretOrSelection(): boolean {
  const active = document.activeElement;
  const editing = active?.matches("input, textarea") || (active as HTMLElement | null)?.isContentEditable;
  return Boolean(editing || active?.shadowRoot?.activeElement || String(getSelection()));
}
