import type { Context } from "../core/context.ts";
import { notYet, type WaitOptions } from "../core/life.ts";
import { checkShortcut } from "../faults/kinder.ts";
import { listOf } from "../utils/errors.ts";
import { canonicalAccelerator, keysOf } from "./accelerator.ts";

export class Shortcuts {
  readonly #context: Context;
  /** As the app spelt them, which is how the native library keeps them. */
  readonly #registered = new Set<string>();

  constructor(context: Context) {
    this.#context = context;
    const registered = this.#registered;
    context.channel.on({ installed: () => registered.clear() });
    context.channel.answer({
      shortcut: (operation, keys) => {
        if (operation === "isRegistered") return registered.has(keys);
        context.journal.add("shortcut", `${operation} ${keys}`.trim());
        if (operation === "unregister") return registered.delete(keys);
        if (operation === "unregisterAll") registered.clear();
        else if (registered.has(keys) || !canonicalAccelerator(keys)) return false;
        else {
          registered.add(keys);
          checkShortcut(context, keys);
        }
        return true;
      },
    });
  }

  registered(): Promise<string[]> {
    return this.#context.read("List the shortcuts", () => [...this.#registered]);
  }

  /** Presses a global shortcut, in any spelling, once the app has registered it. */
  press(accelerator: string, options: WaitOptions = {}): Promise<void> {
    const context = this.#context;
    return context.timed(`Press the shortcut ${accelerator}`, options, async () => {
      const keys = keysOf(accelerator);
      await context.catchUp();
      const spelling = await context.life.until(() => {
        const all = [...this.#registered];
        return (
          all.find((known) => canonicalAccelerator(known) === keys) ??
          notYet(`No shortcut "${accelerator}". The app has registered: ${listOf(all)}.`)
        );
      }, options);
      context.journal.add("shortcut", `Pressed ${spelling}`);
      await (context.desktop?.pressShortcut(spelling) ?? context.act("pressShortcut", spelling));
    });
  }
}
