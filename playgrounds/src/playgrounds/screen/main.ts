import { Screen } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

export const screen = definePlayground(
  { id: "screen", title: "Screen", summary: "Displays and the cursor" },
  ({ log }) => ({
    measure() {
      const displays = Screen.getAllDisplays();
      const cursor = Screen.getCursorScreenPoint();
      for (const { bounds, scaleFactor, isPrimary } of displays) {
        log(`${isPrimary ? "Primary" : "Other"} display, ${bounds.width} × ${bounds.height} at ${scaleFactor}x`);
      }
      log(`Cursor at ${cursor.x}, ${cursor.y}`);
      return { displays, cursor };
    },
  }),
);
