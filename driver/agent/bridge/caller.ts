/** A Worker that makes the bridge's calls to the library. */
import type { BridgeRequests, ViewPicture } from "../../protocol/bridge.ts";
import { frame } from "../../protocol/framing.ts";
import { describeError } from "../../protocol/shapes.ts";
import { ffi, type Pointer, textPointer } from "../core/memory.ts";
import { hearGtkCrashes } from "./crashes.ts";
import { lookUpIn, onMainQueue } from "./macos.ts";
import type { Start } from "./start.ts";
import { type Handles, ViewTable } from "./table.ts";
import { pictureOfHwnd } from "./windows.ts";
import { pictureOfXWindow } from "./x11.ts";

declare const self: Worker;

self.onmessage = ({ data: { wrapper, memory, settings } }: MessageEvent<Start>) => {
  const table = new ViewTable(memory);
  // 2.x's core has some of these too, but keeps its last error where only one thread may touch it.
  const { symbols } = ffi.dlopen(wrapper, {
    evaluateJavaScriptWithNoCompletion: { args: ["ptr", "ptr"] },
    addPreloadScriptToWebView: { args: ["ptr", "ptr", "bool"] },
  });
  let mainQueue: ReturnType<typeof onMainQueue> | undefined;
  const macos = () => {
    mainQueue ??= onMainQueue(lookUpIn(wrapper));
    return mainQueue;
  };
  const { platform } = process;
  /** The webviews that have been called, by the library's pointer, which it may use again. */
  const ids = new Map<number, number>();
  function follow(id: number, { view }: Handles): void {
    const isFirst = ids.size === 0;
    ids.set(view, id);
    if (!isFirst || platform !== "linux" || settings.cef) return;
    try {
      hearGtkCrashes((isIt) => {
        for (const [view, id] of ids) if (isIt(view)) self.postMessage(frame({ call: "viewCrashed", args: [id] }));
      });
    } catch {
      // The library does not draw with this WebKitGTK. A page whose renderer dies is then one that does not respond.
    }
  }

  const requests: Record<keyof BridgeRequests, (handles: Handles, script: string) => unknown> = {
    runInView: ({ view }, script) => symbols.evaluateJavaScriptWithNoCompletion(view as Pointer, textPointer(script)),
    preloadInView({ view }, script) {
      if (platform === "darwin") macos().addPreload(view, script);
      else symbols.addPreloadScriptToWebView(view as Pointer, textPointer(script), false);
    },
    pictureOfView({ view, window }): ViewPicture | Promise<ViewPicture> {
      if (platform === "darwin") return macos().snapshot(view);
      return platform === "win32" ? pictureOfHwnd(window) : pictureOfXWindow(window, settings.cef);
    },
  };

  self.onmessage = async ({ data }: MessageEvent<string>) => {
    const { call, args, id } = JSON.parse(data);
    try {
      const result = await table.use(args[0], (handles) => {
        follow(args[0], handles);
        return requests[call as keyof BridgeRequests](handles, args[1]);
      });
      if (id !== undefined) self.postMessage(frame({ id, result }));
    } catch (error) {
      if (id !== undefined) self.postMessage(frame({ id, error: describeError(error) }));
    }
  };
};
