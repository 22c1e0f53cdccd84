import type { ClipboardContent } from "../../../../protocol/shapes.ts";
import type { Tools } from "./tools.ts";
import type { Command, Field } from "./types.ts";

export type Editing = ReturnType<typeof imitateEditing>;

/** Runs in the page. The engine does the editing itself, so `maxlength`, `readonly` and the undo history hold. */
export function imitateEditing({ view, fire, focused, isEditable, isField, plain, refuse }: Tools) {
  /** WebKit sends `beforeinput` for a script's commands too, and acts on a script's `textInput`. Chromium does neither. */
  const isWebKit = view.navigator.vendor.startsWith("Apple");
  const selection = () => view.getSelection() as Selection;
  const isRich = () => focused().isContentEditable && focused().contentEditable !== "plaintext-only";
  /** What the page's last copy set, with the formats that the app's clipboard cannot hold. */
  let ownFormats: { text?: string; data: DataTransfer } | undefined;
  const takesText = (target: HTMLElement) => isEditable(target) && !(target as Field).readOnly;

  async function announce(inputType: string, data: string | null = null): Promise<boolean> {
    const target = focused();
    if (!takesText(target)) return false;
    if (isWebKit) return true;
    const inEditor = !isField(target) && selection().rangeCount > 0;
    const targetRanges = inEditor ? [new view.StaticRange(selection().getRangeAt(0))] : [];
    return fire(target, new view.InputEvent("beforeinput", { ...plain, inputType, data, targetRanges }));
  }

  async function run(name: string, inputType: string, value?: string): Promise<void> {
    if (await announce(inputType, value)) view.document.execCommand(name, false, value);
  }

  async function type(text: string): Promise<void> {
    if (!text) return run("delete", "deleteContentBackward");
    if (!(await announce("insertText", text))) return;
    const event = view.document.createEvent("TextEvent");
    event.initTextEvent("textInput", true, true, view, text);
    if ((await fire(focused(), event)) && !isWebKit) view.document.execCommand("insertText", false, text);
  }

  function selectedText(): string {
    const target = focused();
    if (!isField(target) || target.selectionStart === null) return String(selection());
    return target.value.slice(target.selectionStart, target.selectionEnd ?? 0);
  }

  async function remove(direction: string, unit: string): Promise<void> {
    if (!takesText(focused())) return;
    const forward = direction === "forward";
    if (unit !== "character" && !selectedText()) selection().modify("extend", direction, unit);
    const what = { character: "Content", word: "Word", lineboundary: "SoftLine" }[unit] ?? "HardLine";
    await run(forward ? "forwardDelete" : "delete", `delete${what}${forward ? "Forward" : "Backward"}`);
  }

  const clipboardEvent = (type: string, clipboardData: DataTransfer) =>
    fire(focused(), new view.ClipboardEvent(type, { ...plain, clipboardData }));

  /** The app's clipboard, which hooks/page-clipboard.ts puts into each page. */
  function clipboard(): { content: ClipboardContent; write(content: ClipboardContent): Promise<void> } {
    const NAME = "__electrobunDriverClipboard";
    const [known, write] = [Reflect.get(view, Symbol.for(NAME)), Reflect.get(view, NAME)];
    if (!known || !write) refuse("This frame has no way to the app's clipboard");
    return { content: known.content, write: (content) => write(Object.assign(known, { content }).content) };
  }

  async function copy(kind: "copy" | "cut"): Promise<void> {
    const [data, target] = [new view.DataTransfer(), focused()];
    if (target.matches("input[type=password]")) return;
    const holder = view.document.createElement("div");
    let content: ClipboardContent;
    if (await clipboardEvent(kind, data)) {
      const text = selectedText();
      if (!text || (kind === "cut" && !takesText(target))) return;
      if (!isField(target)) holder.append(selection().getRangeAt(0).cloneContents());
      content = { text, html: holder.firstElementChild ? holder.innerHTML : undefined };
      if (kind === "cut") await run("delete", "deleteByCut");
    } else content = { text: data.getData("text/plain"), html: data.getData("text/html") || undefined };
    if (!content.text && !content.html) return;
    ownFormats = { text: content.text, data };
    await clipboard().write(content);
  }

  async function paste(): Promise<void> {
    const { text, html, image } = clipboard().content;
    const data = new view.DataTransfer();
    if (ownFormats && ownFormats.text === text)
      for (const type of ownFormats.data.types) data.setData(type, ownFormats.data.getData(type));
    if (text) data.setData("text/plain", text);
    if (html) data.setData("text/html", html);
    const bytes = image && Uint8Array.from(atob(image), (byte) => byte.charCodeAt(0));
    if (bytes) data.items.add(new view.File([bytes], "image.png", { type: "image/png" }));
    if (!(await clipboardEvent("paste", data))) return;
    const markup = html ?? (image && `<img src="data:image/png;base64,${image}">`);
    if (markup && isRich()) await run("insertHTML", "insertFromPaste", markup);
    else if (text)
      await run("insertText", "insertFromPaste", focused().localName === "input" ? text.replace(/\r?\n/g, " ") : text);
  }

  return {
    type,
    newLine: (soft: boolean) =>
      soft || !isRich() ? run("insertLineBreak", "insertLineBreak") : run("insertParagraph", "insertParagraph"),

    /** Resolves to false if the command does not apply here, so that the key may scroll. */
    async perform(command: Command): Promise<boolean> {
      const editable = isEditable(focused());
      if (command.kind === "copy" || command.kind === "cut") await copy(command.kind);
      else if (command.kind === "paste") await paste();
      else if (command.kind === "run" && command.inputType) await run(command.name, command.inputType);
      else if (command.kind === "run") view.document.execCommand(command.name);
      else if (command.kind === "delete") await remove(command.direction, command.unit);
      else if (!editable && (command.kind !== "extend" || selection().type !== "Range")) return false;
      else if ("unit" in command) selection().modify(command.kind, command.direction, command.unit);
      else refuse("This key's editing command is not imitated");
      return true;
    },
  };
}
