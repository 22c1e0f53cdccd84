/** Reads a view from the app's X server, for one that native code draws on, out of the agent's sight. */

import type { Pointer } from "../core/memory.ts";
import type { Seam } from "../core/seam.ts";
import { bytesAt } from "./dawn.ts";
import type { RawImage } from "./swapchain.ts";

const Z_PIXMAP = 2;
const ALL_PLANES = 0xffffffff;
const REPLY_BYTES = 32;
const SIZE_IN_GEOMETRY = 16;

/** XCB returns an error where Xlib would end the process. A cookie is a struct of one integer. */
function open({ dlopen }: Seam) {
  const reply = { args: ["ptr", "u32", "ptr"], returns: "ptr" } as const;
  const { symbols } = dlopen("libxcb.so.1", {
    xcb_connect: { args: ["ptr", "ptr"], returns: "ptr" },
    xcb_get_geometry: { args: ["ptr", "u32"], returns: "u32" },
    xcb_get_geometry_reply: reply,
    xcb_get_image: { args: ["ptr", "u8", "u32", "i16", "i16", "u16", "u16", "u32"], returns: "u32" },
    xcb_get_image_reply: reply,
    xcb_get_image_data_length: { args: ["ptr"], returns: "i32" },
    free: { args: ["ptr"], returns: "void" },
  });
  return { ...symbols, server: symbols.xcb_connect(null, null) };
}

let xcb: ReturnType<typeof open> | undefined;

/** Gives nothing unless the whole of the X window is on the screen. */
export function readXWindow(seam: Seam, window: number): RawImage | undefined {
  xcb ??= open(seam);
  const { server, free } = xcb;
  const take = (reply: Pointer | null, start: number, length: number) => {
    if (!reply) return undefined;
    const bytes = Buffer.from(bytesAt(reply + start, length));
    free(reply);
    return bytes;
  };
  const size = take(
    xcb.xcb_get_geometry_reply(server, xcb.xcb_get_geometry(server, window), null),
    SIZE_IN_GEOMETRY,
    4,
  );
  if (!size) return undefined;
  const [width, height] = [size.readUInt16LE(0), size.readUInt16LE(2)];
  const request = xcb.xcb_get_image(server, Z_PIXMAP, window, 0, 0, width, height, ALL_PLANES);
  const reply = xcb.xcb_get_image_reply(server, request, null);
  const bytes = take(reply, REPLY_BYTES, reply ? xcb.xcb_get_image_data_length(reply) : 0);
  if (bytes && bytes.length !== width * height * 4) throw new Error("The X server's colours have fewer than 24 bits.");
  return bytes && { width, height, order: "bgra", alpha: "opaque", bytes };
}
