import { definePlayground } from "../../shared/playground.ts";

export const tags = definePlayground(
  { id: "tags", title: "Tags", summary: "Masks, passthrough and history" },
  ({ log, listen }) => {
    listen<{ detail: { text?: string } }>("host-message", ({ data }) => {
      if (data.detail.text) log(`Host message: ${data.detail.text}`);
    });
    return { log };
  },
);
