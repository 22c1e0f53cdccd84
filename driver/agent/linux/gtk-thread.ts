/**
 * Runs on the launcher's main thread, which GTK's loop takes over. Bun's own loop stands still there, so GLib watches the
 * socket, and calls back into JavaScript for each request.
 */
import { readSync, writeSync } from "node:fs";
import { frame, LineReader } from "../../protocol/framing.ts";
import type { GtkRequests, GtkSettings } from "../../protocol/gtk.ts";
import { describeError } from "../../protocol/shapes.ts";
import { ffi, pointerTo } from "../core/memory.ts";
import { reports, requests } from "./gtk-views.ts";

const AF_UNIX = 1;
const STREAM_CLOSED_ON_EXEC = 1 | 0x80000;
const READABLE = 1;
/** Just below that of GDK's events, so that those which wait are handled first. */
const PRIORITY = 1;
const CHUNK_BYTES = 64 * 1024;

function answer(line: string): string {
  const { call, args, id } = JSON.parse(line);
  try {
    return frame({ id, result: (requests[call as keyof GtkRequests] as (...args: unknown[]) => unknown)(...args) });
  } catch (error) {
    return frame({ id, error: describeError(error) });
  }
}

export function serveGtk({ socket: path, token }: GtkSettings): void {
  const glib = ffi.dlopen("libglib-2.0.so.0", {
    socket: { args: ["i32", "i32", "i32"], returns: "i32" },
    connect: { args: ["i32", "ptr", "u32"], returns: "i32" },
    g_unix_fd_add_full: { args: ["i32", "i32", "i32", "ptr", "ptr", "ptr"], returns: "u32" },
  }).symbols;
  const socket = glib.socket(AF_UNIX, STREAM_CLOSED_ON_EXEC, 0);
  const address = Buffer.concat([new Uint8Array(Uint16Array.of(AF_UNIX).buffer), Buffer.from(`${path}\0`)]);
  if (glib.connect(socket, pointerTo(address), address.length) !== 0)
    throw new Error(`The driver's agent could not connect to ${path}.`);
  writeSync(socket, frame(token));
  reports.gtkViewCrashed = (...args) => void writeSync(socket, frame({ call: "gtkViewCrashed", args }));
  const reader = new LineReader();
  const serve = () => {
    try {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(socket, chunk);
      for (const line of reader.read(chunk.subarray(0, length))) writeSync(socket, answer(line));
      return length;
    } catch {
      // This ends the watch. The main channel ends an app that has lost its driver.
      return 0;
    }
  };
  const callback = new ffi.JSCallback(serve, { returns: "i32" });
  // GLib has only its address.
  Object.assign(serveGtk, { callback });
  glib.g_unix_fd_add_full(PRIORITY, socket, READABLE, callback.ptr, null, null);
}
