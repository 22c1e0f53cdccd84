import { Utils } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

export const messageBox = definePlayground(
  { id: "message-box", title: "Message box", summary: "Ask a question, act on the answer" },
  ({ log, show }) => ({
    async confirmDelete() {
      const buttons = ["Delete", "Keep"];
      const { response } = await Utils.showMessageBox({
        type: "question",
        title: "Delete draft",
        message: "Delete the draft for good?",
        detail: "This cannot be undone.",
        buttons,
        defaultId: 1,
        cancelId: 1,
      });
      log(`Answered ${buttons[response]}`);
      show("result", response === 0 ? "Deleted" : "Kept");
    },
  }),
);
