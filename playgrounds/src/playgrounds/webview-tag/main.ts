import { definePlayground } from "../../shared/playground.ts";

export const webviewTag = definePlayground(
  { id: "webview-tag", title: "Webview tag", summary: "A webview inside a page" },
  ({ log, listen }) => {
    listen<{ detail: { waves?: number } }>("host-message", ({ data }) => {
      if (data.detail.waves) log(`Wave ${data.detail.waves} from the tag`);
    });
    return {};
  },
);
