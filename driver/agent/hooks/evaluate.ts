import { pack, unpack } from "../../protocol/values.ts";
import type { Agent } from "../core/agent.ts";

/** The SDK's named exports, and what it offers on its default export alone, such as `events`. */
function merged(sdk: object): object {
  return "default" in sdk ? { ...(sdk.default as object), ...sdk } : sdk;
}

function compile(source: string): unknown {
  try {
    return new Function(`return (${source}\n);`)();
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // A method, such as `async run() {}`, is no expression by itself.
    try {
      return Object.values(new Function(`return {${source}\n};`)())[0];
    } catch {
      throw error;
    }
  }
}

export function serveEvaluate({ channel, handover }: Agent): void {
  const handles = new Map<string, unknown>();
  const behind = (id: string) => {
    if (!handles.has(id)) throw new Error("The handle is disposed, or belongs to another app or an earlier process.");
    return handles.get(id);
  };
  channel.handle({
    async evaluate(source, arg, keep, on) {
      if (!handover.sdk) throw new Error("The app has not loaded Electrobun's SDK yet.");
      const code = compile(source);
      const subject = on ? behind(on) : merged(handover.sdk);
      const value = await (typeof code === "function" ? code(subject, unpack(arg, behind), handover.modules) : code);
      if (!keep) return pack(value);
      const id = crypto.randomUUID();
      handles.set(id, value);
      return ["handle", id];
    },
    releaseHandle: (id) => void handles.delete(id),
  });
}
