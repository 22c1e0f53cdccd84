import { BrowserWindow } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

const START = { x: 900, y: 120, width: 300, height: 200 };

export const windows = definePlayground(
  { id: "windows", title: "Windows", summary: "Move, resize and drag regions" },
  ({ log, show, listen, onClose }) => {
    let note: BrowserWindow | undefined;
    const changed = new Set<string>();

    // A drag or a resize is a stream of events, so each is logged once.
    function report(change: string, differs: boolean) {
      if (!differs || changed.has(change)) return;
      changed.add(change);
      log(change);
    }

    listen<{ id: number }>("move", ({ data: { id } }) => {
      if (id !== note?.id) return;
      // With CEF on Linux, the event that follows a resize counts from the window's own frame, not from the screen.
      const { x, y } = note.getFrame();
      show("position", `${x}, ${y}`);
      report("Moved", x !== START.x || y !== START.y);
    });
    listen<{ id: number; width: number; height: number }>("resize", ({ data: { id, width, height } }) => {
      if (id !== note?.id) return;
      show("size", `${width} × ${height}`);
      report("Resized", width !== START.width || height !== START.height);
    });
    listen<{ id: number }>("close", ({ data: { id } }) => {
      if (id !== note?.id) return;
      note = undefined;
      log("Closed");
      show("position", "Closed");
      show("size", "Closed");
    });
    onClose(() => note?.close());

    return {
      open() {
        if (note) return;
        changed.clear();
        note = new BrowserWindow({ title: "Note", url: "views://windows/note.html", frame: START });
        log("Opened");
        show("position", `${START.x}, ${START.y}`);
        show("size", `${START.width} × ${START.height}`);
      },
      rename: () => void note?.setTitle("Shopping list"),
    };
  },
);
