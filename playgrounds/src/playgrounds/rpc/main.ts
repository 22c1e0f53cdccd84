import { BrowserView } from "electrobun/bun";
import { openWindow, type Playground } from "../../shared/playground.ts";
import type { Schema } from "./schema.ts";

/** RPC is the subject here, so this playground defines its own and does without `definePlayground`. */
export const rpc: Playground = {
  id: "rpc",
  title: "RPC",
  summary: "Requests and messages, both ways",
  open() {
    const seen: string[] = [];
    const channel = BrowserView.defineRPC<Schema>({
      maxRequestTime: 30_000,
      handlers: {
        requests: {
          countWords({ text }) {
            const words = text.match(/\S+/g);
            seen.push(words ? `Counted ${words.length} words` : "Refused empty text");
            if (!words) throw new Error("There is nothing to count.");
            return words.length;
          },
        },
        messages: {
          async callMeBack() {
            const text = await channel.request.readText();
            seen.push(`Read "${text}" from the page`);
            channel.send.shout({ text: text.toUpperCase() });
          },
        },
      },
    });
    return { window: openWindow(this, channel), seen };
  },
};
