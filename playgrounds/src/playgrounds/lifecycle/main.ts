import { definePlayground } from "../../shared/playground.ts";

export const lifecycle = definePlayground(
  { id: "lifecycle", title: "Lifecycle", summary: "Deep links, reopen and quit" },
  ({ log, show, listen }) => {
    let unsaved = false;
    function setUnsaved(value: boolean) {
      unsaved = value;
      show("note", unsaved ? "Unsaved" : "Saved");
    }

    listen<{ url: string }>("open-url", ({ data: { url } }) => {
      log(`Deep link ${url}`);
      show("link", `Note ${new URL(url).pathname.slice(1)}`);
    });
    listen("reopen", () => log("Reopened"));
    listen("before-quit", (event) => {
      if (!unsaved) return;
      event.response = { allow: false };
      log("Refused to quit");
    });

    return { edit: () => setUnsaved(true), save: () => setUnsaved(false) };
  },
);
