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
  channel.handle({
    async evaluate(source, arg) {
      if (!handover.sdk) throw new Error("The app has not loaded Electrobun's SDK yet.");
      const value = compile(source);
      return pack(
        await (typeof value === "function" ? value(merged(handover.sdk), unpack(arg), handover.modules) : value),
      );
    },
  });
}
