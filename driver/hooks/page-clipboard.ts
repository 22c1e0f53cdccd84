/** Joins a page's `navigator.clipboard`, and its copying and pasting, to the app's clipboard. */
import type { ClipboardContent } from "../protocol/shapes.ts";

/** The name of the binding that reads the clipboard, and with an argument writes it. */
export const BINDING = "__electrobunDriverClipboard";

/** Runs in a page, any number of times. `known` is what a paste gets, which cannot wait for an answer. */
export function joinClipboard([binding, known]: [string, ClipboardContent?]): void {
  const key = Symbol.for(binding);
  const joined: { content: ClipboardContent } | undefined = Reflect.get(window, key);
  const state = joined ?? { content: {} };
  state.content = known ?? state.content;
  if (!(binding in window)) return;

  const later = setTimeout.bind(window);
  const read = (): Promise<ClipboardContent> => Reflect.get(window, binding)();
  const write = async (content: ClipboardContent) => {
    state.content = content;
    await Reflect.get(window, binding)(content);
  };
  const pngOf = (base64: string) =>
    new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], "image.png", { type: "image/png" });
  const base64Of = async (blob: Blob) =>
    btoa(Array.from(new Uint8Array(await blob.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(""));

  // CEF's first document keeps the blank one's window. If `navigator` is touched there, it never gets a clipboard.
  if (isSecureContext && navigator.clipboard)
    Object.assign(Object.getPrototypeOf(navigator.clipboard), {
      readText: async () => (await read()).text ?? "",
      writeText: async (text: unknown) => write({ text: String(text) }),
      async read() {
        const { text, html, image } = await read();
        const blob = (part: string | undefined, type: string) => (part ? [new Blob([part], { type })] : []);
        const blobs = [...blob(text, "text/plain"), ...blob(html, "text/html"), ...(image ? [pngOf(image)] : [])];
        return blobs.length > 0 ? [new ClipboardItem(Object.fromEntries(blobs.map((each) => [each.type, each])))] : [];
      },
      async write([item]: ClipboardItem[]) {
        const part = (type: string, convert = (blob: Blob) => blob.text()) =>
          item?.types.includes(type) ? item.getType(type).then(convert) : undefined;
        const [text, html] = [await part("text/plain"), await part("text/html")];
        await write({ text, html, image: await part("image/png", base64Of) });
      },
    });

  /** Whether the renderer's own clipboard has the same, with formats that the app's cannot hold. */
  const isSame = (data: DataTransfer) =>
    !state.content.image && data.getData("text/plain").replaceAll("\r\n", "\n") === (state.content.text ?? "");

  function onCopy(event: ClipboardEvent): void {
    const { clipboardData } = event;
    if (!event.isTrusted || !clipboardData) return;
    let field = document.activeElement as HTMLInputElement | null;
    while (field?.shadowRoot?.activeElement) field = field.shadowRoot.activeElement as HTMLInputElement;
    if (field?.type === "password") return;
    const start = field?.selectionStart;
    const inField = typeof start === "number" && field?.value.slice(start, field.selectionEnd ?? start);
    const selected = inField || String(getSelection());
    // What a handler sets cannot be read once the event is over.
    const set: ClipboardContent = {};
    const setData = clipboardData.setData.bind(clipboardData);
    clipboardData.setData = (type, data) => {
      if (/^text(\/plain)?$/i.test(type)) set.text = String(data);
      if (type === "text/html") set.html = String(data);
      setData(type, data);
    };
    const finish = () => {
      if (over.signal.aborted) return;
      over.abort();
      const content = event.defaultPrevented ? set : { text: selected };
      if (content.text || content.html) void write(content);
    };
    // The last listener of all, or the next task if a handler stops the event.
    const over = new AbortController();
    addEventListener(event.type, finish, { signal: over.signal });
    later(finish);
  }

  function onPaste(event: ClipboardEvent): void {
    if (!event.isTrusted || !event.clipboardData || isSame(event.clipboardData)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    const { text, html, image } = state.content;
    const clipboardData = new DataTransfer();
    if (text) clipboardData.setData("text/plain", text);
    if (html) clipboardData.setData("text/html", html);
    if (image) clipboardData.items.add(pngOf(image));
    const paste = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true, composed: true });
    if (event.composedPath()[0]?.dispatchEvent(paste) && text) document.execCommand("insertText", false, text);
  }

  if (joined) return;
  Object.defineProperty(window, key, { value: state });
  addEventListener("copy", onCopy, true);
  addEventListener("cut", onCopy, true);
  addEventListener("paste", onPaste, true);
}
