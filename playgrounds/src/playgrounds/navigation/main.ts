import { BrowserView } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

const RULES = ["^*", "views://navigation/*", "^*/vault.html"];

export const navigation = definePlayground(
  { id: "navigation", title: "Navigation rules", summary: "Allow some pages, block others" },
  ({ log, show, listen }) => ({
    guard(webviewId) {
      BrowserView.getById(Number(webviewId))?.setNavigationRules(RULES);
      listen<{ detail: string }>(`will-navigate-${webviewId}`, ({ data }) => {
        const { url, allowed } = JSON.parse(data.detail);
        log(`${allowed ? "Allowed" : "Blocked"} ${url}`);
      });
      show("rules", RULES.join(", "));
    },
  }),
);
