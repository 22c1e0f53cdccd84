import type { ViewPicture } from "../../protocol/bridge.ts";
import { ffi, type Pointer } from "../core/memory.ts";

const open = () =>
  ffi.dlopen("libgtk-3.so.0", {
    gtk_widget_get_window: { args: ["ptr"], returns: "ptr" },
    gdk_x11_window_get_xid: { args: ["ptr"], returns: "u64" },
  }).symbols;

let gtk: ReturnType<typeof open> | undefined;

/** `window` is a `GtkWindow` or, with CEF, the library's own record, whose second field is the X window. */
export function pictureOfXWindow(window: number, cef: boolean): ViewPicture {
  gtk ??= open();
  const surface = cef ? null : gtk.gtk_widget_get_window(window as Pointer);
  const id = cef ? ffi.read.u64(window as Pointer, 8) : surface ? gtk.gdk_x11_window_get_xid(surface) : 0;
  return { display: process.env.DISPLAY ?? "", xWindow: Number(id) };
}
