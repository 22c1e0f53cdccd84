import { BrowserView, BrowserWindow, Screen, WGPU, WGPUView } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";
import { prepareRings } from "./rings.ts";

export const hasDawn = () => WGPU.native.available;

/** The Linux library of 1.18.1 frees a CEF webview when a GPU view gets the same id. A failed view uses up an id. */
function useUpViewIds(): void {
  for (let left = Math.max(...BrowserView.getAll().map(({ id }) => id)); left > 0; left--) {
    try {
      new WGPUView({ windowId: 0 });
    } catch {}
  }
}

export const gpu = definePlayground(
  { id: "gpu", title: "GPU surface", summary: "Drawing with WGPU" },
  ({ log, onClose }) => ({
    prepare() {
      if (hasDawn()) useUpViewIds();
      return hasDawn();
    },
    async draw(id) {
      const view = WGPUView.getById(Number(id)) as WGPUView;
      const drawRings = await prepareRings(view);
      let centre = { x: 200, y: 120 };
      let wasDown = false;
      // A surface gets no mouse events. It reads the mouse as it draws.
      const followMouse = () => {
        const isDown = (Screen.getMouseButtons() & 1n) === 1n;
        const [cursor, window] = [Screen.getCursorScreenPoint(), BrowserWindow.getById(view.windowId)?.getFrame()];
        if (isDown && !wasDown && window) {
          centre = { x: cursor.x - window.x - view.frame.x, y: cursor.y - window.y - view.frame.y };
          log("Moved the centre");
        }
        wasDown = isDown;
      };
      const timer = setInterval(() => {
        if (!WGPUView.getById(view.id)) return;
        followMouse();
        drawRings(centre, performance.now() / 1000);
      }, 30);
      onClose(() => clearInterval(timer));
      log("Drawing");
    },
  }),
);
