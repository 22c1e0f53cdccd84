/** Has Windows draw a window into a bitmap. The library's `getWebviewSnapshot` gives an empty picture there. */
import type { ViewPicture } from "../../protocol/bridge.ts";
import { ffi } from "../core/memory.ts";
import { packed } from "./pixels.ts";

/** PW_CLIENTONLY, and PW_RENDERFULLCONTENT for what another process draws into the window, as WebView2 does. */
const PRINT_FLAGS = 1 | 2;

// A handle is no address, and may have more bits than a number holds.
const load = () => ({
  ...ffi.dlopen("user32.dll", {
    GetClientRect: { args: ["u64", "ptr"], returns: "i32" },
    GetDC: { args: ["u64"], returns: "u64" },
    ReleaseDC: { args: ["u64", "u64"] },
    PrintWindow: { args: ["u64", "u64", "u32"], returns: "i32" },
  }).symbols,
  ...ffi.dlopen("gdi32.dll", {
    CreateCompatibleDC: { args: ["u64"], returns: "u64" },
    CreateCompatibleBitmap: { args: ["u64", "i32", "i32"], returns: "u64" },
    SelectObject: { args: ["u64", "u64"], returns: "u64" },
    GetDIBits: { args: ["u64", "u64", "u32", "u32", "ptr", "ptr", "u32"], returns: "i32" },
    DeleteObject: { args: ["u64"] },
    DeleteDC: { args: ["u64"] },
  }).symbols,
});

let library: ReturnType<typeof load> | undefined;

export function pictureOfHwnd(window: number): ViewPicture {
  library ??= load();
  const [win, hwnd, client] = [library, BigInt(window), new Int32Array(4)];
  win.GetClientRect(hwnd, ffi.ptr(client));
  const [, , width = 0, height = 0] = client;
  if (width <= 0 || height <= 0) throw new Error("The window is minimised, so Windows has no picture of it.");
  const screen = win.GetDC(0n);
  const [canvas, bitmap] = [win.CreateCompatibleDC(screen), win.CreateCompatibleBitmap(screen, width, height)];
  try {
    const before = win.SelectObject(canvas, bitmap);
    const printed = win.PrintWindow(hwnd, canvas, PRINT_FLAGS);
    win.SelectObject(canvas, before);
    // A BITMAPINFOHEADER: its size, the top row first, one plane of 32 bits.
    const header = new Int32Array([40, width, -height, 1 | (32 << 16), 0, 0, 0, 0, 0, 0, 0]);
    const bgrx = new Uint8Array(width * height * 4);
    if (!printed || win.GetDIBits(canvas, bitmap, 0, height, ffi.ptr(bgrx), ffi.ptr(header), 0) !== height)
      throw new Error("Windows gave no picture of the window.");
    return packed(width, height, bgrx);
  } finally {
    win.DeleteObject(bitmap);
    win.DeleteDC(canvas);
    win.ReleaseDC(0n, screen);
  }
}
