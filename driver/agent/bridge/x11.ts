/** Reads a window's pixels from the X server, on a connection of its own. */
import type { ViewPicture } from "../../protocol/bridge.ts";
import { ffi, memoryAt, type Pointer } from "../core/memory.ts";
import { packed } from "./pixels.ts";

const IS_VIEWABLE = 2;
const Z_PIXMAP = 2;
const ALL_PLANES = 0xffffffffn;
const AUTOMATIC = 0;

function connect() {
  const x = ffi.dlopen("libX11.so.6", {
    XOpenDisplay: { args: ["ptr"], returns: "ptr" },
    XGetWindowAttributes: { args: ["ptr", "u64", "ptr"], returns: "i32" },
    XGetImage: { args: ["ptr", "u64", "i32", "i32", "u32", "u32", "u64", "i32"], returns: "ptr" },
    XDestroyImage: { args: ["ptr"] },
    XFreePixmap: { args: ["ptr", "u64"] },
    XGrabServer: { args: ["ptr"] },
    XUngrabServer: { args: ["ptr"] },
    XFlush: { args: ["ptr"] },
  }).symbols;
  const composite = ffi.dlopen("libXcomposite.so.1", {
    XCompositeRedirectWindow: { args: ["ptr", "u64", "i32"] },
    XCompositeNameWindowPixmap: { args: ["ptr", "u64"], returns: "u64" },
  }).symbols;
  const gtk = ffi.dlopen("libgtk-3.so.0", {
    gtk_widget_get_window: { args: ["ptr"], returns: "ptr" },
    gdk_x11_window_get_xid: { args: ["ptr"], returns: "u64" },
  }).symbols;
  const display = x.XOpenDisplay(null);
  if (!display) throw new Error("The bridge takes pictures from the X server, and the app is not on one.");
  return { ...x, ...composite, ...gtk, display, redirected: new Set<number>() };
}

let connection: ReturnType<typeof connect> | undefined;

/** `window` is a `GtkWindow` or, with CEF, the library's own record, whose second field is the X window. */
export function pictureOfXWindow(window: number, cef: boolean): ViewPicture {
  connection ??= connect();
  const x = connection;
  const surface = cef ? null : x.gtk_widget_get_window(window as Pointer);
  const id = cef ? ffi.read.u64(window as Pointer, 8) : surface ? x.gdk_x11_window_get_xid(surface) : 0n;
  // Xlib ends the process on an error, so the window must not change between the check and the picture.
  x.XGrabServer(x.display);
  try {
    const attributes = new Int32Array(34);
    if (id) x.XGetWindowAttributes(x.display, id, ffi.ptr(attributes));
    const [width = 0, height = 0, state] = [attributes[2], attributes[3], attributes[23]];
    if (state !== IS_VIEWABLE)
      throw new Error("The window is hidden or minimised, so the X server has no picture of it.");
    // From now on the server keeps the window whole, also where it is covered or off the screen.
    if (!x.redirected.has(Number(id))) x.XCompositeRedirectWindow(x.display, id, AUTOMATIC);
    x.redirected.add(Number(id));
    const pixmap = x.XCompositeNameWindowPixmap(x.display, id);
    const image = x.XGetImage(x.display, pixmap, 0, 0, width, height, ALL_PLANES, Z_PIXMAP);
    x.XFreePixmap(x.display, pixmap);
    if (!image) throw new Error("The X server gave no picture of the window.");
    try {
      if (ffi.read.i32(image, 48) !== 32) throw new Error("The bridge takes pictures only of a 24-bit screen.");
      return packed(width, height, new Uint8Array(memoryAt(ffi.read.ptr(image, 16) as Pointer, width * height * 4)));
    } finally {
      x.XDestroyImage(image);
    }
  } finally {
    x.XUngrabServer(x.display);
    x.XFlush(x.display);
  }
}
