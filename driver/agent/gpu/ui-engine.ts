/**
 * The engine behind `electrobun/main/ui` since 2.0.6. It has a library of its own, which draws on a view and takes its
 * input from the platform's library, out of the agent's sight. It also has calls for made-up input.
 */
import { appendFileSync } from "node:fs";
import { type KeyInput, POINTER, type PointerInput } from "../../protocol/gpu.ts";
import type { Agent } from "../core/agent.ts";
import { ffi } from "../core/memory.ts";
import { appSource } from "../sdk/newer.ts";
import type { View, Views } from "./views.ts";

/** The DOM's numbers for left, right and middle. */
const BUTTONS = [0, 2, 1];

export class UiEngine {
  /** The engine's id for the document that each view shows. */
  readonly #documents = new WeakMap<View, number>();

  constructor(
    private readonly agent: Agent,
    views: Views,
  ) {
    const { seam, settings } = agent;
    if (!seam.native && settings.generation === 2) this.#refuse();
    seam.serve({
      ebui_attach_wgpu_view: (real, document: number, handle: number) => {
        const [attached, view] = [real?.(), views.open.byHandle(Number(handle))];
        if (attached && view) {
          this.#documents.set(view, document);
          views.drawnNatively(view);
        }
        return attached;
      },
    });
  }

  /** These two say whether the engine draws this view. */
  point(view: View | undefined, { type, x, y, detail: [first, second], modifiers }: PointerInput): boolean {
    const { seam, settings } = this.agent;
    const document = view && this.#documents.get(view);
    if (!document) return false;
    if (type === "wheel") seam.call("ebui_wheel", document, x, y, -first, -second, modifiers);
    // A real mouse has told the engine already.
    else if (!settings.realDesktop) seam.call("ebui_pointer", document, POINTER[type], x, y, BUTTONS[first], modifiers);
    return true;
  }

  press(view: View, { name, down, modifiers, text }: KeyInput): boolean {
    const document = this.#documents.get(view);
    if (!document) return false;
    this.agent.seam.call("ebui_key", document, down, name, Buffer.byteLength(name), modifiers);
    if (text) this.agent.seam.call("ebui_text_input", document, text, Buffer.byteLength(text));
    return true;
  }

  /** Without this, an app would be told of a missing Dawn or a missing file, and neither would help it. */
  #refuse(): void {
    const { seam } = this.agent;
    const refuse = () => seam.refuse("electrobun/main/ui, whose engine draws through the native library");
    // The SDK opens only a file that is there.
    appendFileSync(process.platform === "win32" ? "ElectrobunUI.dll" : `libElectrobunUI.${ffi.suffix}`, "");
    seam.serve({ ebui_create: refuse });
    seam.wrap("createWGPUView", (inner) => (real, ...args) => {
      const isForEngine = !process.env.ELECTROBUN_WGPU_PATH && appSource().includes("ebui_create");
      return isForEngine ? refuse() : inner(real, ...args);
    });
  }
}
