/** Input as GDK's events, given straight to one view. No pointer moves, and it does not matter what covers the view. */
import type { GtkInput } from "../../protocol/gtk.ts";
import { ffi, memoryAt, type Pointer, pointerTo, textPointer } from "../core/memory.ts";
import { gtk } from "./gtk-library.ts";

/** GDK's number for each, and the signal that brings it to a widget. */
const TYPES = {
  move: [3, "motion-notify-event"],
  down: [4, "button-press-event"],
  up: [7, "button-release-event"],
  keydown: [8, "key-press-event"],
  keyup: [9, "key-release-event"],
  focus: [12, "focus-in-event"],
  blur: [12, "focus-out-event"],
  wheel: [31, "scroll-event"],
} as const;

/** Offsets in GDK's events, with 64-bit pointers. */
const ANY = { window: 8, sent: 16, x: 24, y: 32 };
const POINTER = { state: 48, button: 52, rootX: 64, rootY: 72 };
const SCROLL = { state: 40, direction: 44, rootX: 56, rootY: 64, byX: 72, byY: 80 };
const KEY = { state: 24, keyval: 28, keycode: 48 };
const FOCUS_IN = 18;
const EVENT_BYTES = 88;

const SMOOTH = 4;
/** How far WebKit scrolls for each unit of a device that is no mouse. It does so at once, with no animation. */
const STEP_PIXELS = 40;
const DOUBLE_CLICK_TIME = "gtk-double-click-time";

/** Whether the driver has made this event, and not a person. */
export const isDrivers = (event: Pointer) => ffi.read.i8(event, ANY.sent) !== 0;

/** A character is the one that was asked for, whatever the display's layout is. */
function keyvalOf({ key, code, keycode }: { key: string; code: string; keycode: number }): number {
  const g = gtk();
  // X11 calls these keys Super.
  if (key === "Meta") return g.gdk_keyval_from_name(textPointer(code === "MetaRight" ? "Meta_R" : "Meta_L"));
  const onNumpad = code.startsWith("Numpad");
  if (key.length === 1 && !onNumpad) return g.gdk_unicode_to_keyval(key.charCodeAt(0));
  const [group, level] = [0, Number(onNumpad && /^[\d.]$/.test(key))];
  const keymap = g.gdk_keymap_get_for_display(g.gdk_display_get_default());
  return g.gdk_keymap_lookup_key(keymap, pointerTo(Int32Array.of(keycode, group, level)));
}

function fill(fields: Buffer, view: Pointer, input: GtkInput): void {
  if ("key" in input) {
    fields.writeUInt32LE(input.state, KEY.state);
    fields.writeUInt32LE(keyvalOf(input), KEY.keyval);
    fields.writeUInt16LE(input.keycode, KEY.keycode);
    return;
  }
  const g = gtk();
  const zoom = g.webkit_web_view_get_zoom_level(view);
  const [x, y] = [input.at.x * zoom, input.at.y * zoom];
  const origin = new Int32Array(2);
  g.gdk_window_get_origin(g.gtk_widget_get_window(view), pointerTo(origin), pointerTo(origin, 4));
  const at = input.type === "wheel" ? SCROLL : POINTER;
  fields.writeDoubleLE(x, ANY.x);
  fields.writeDoubleLE(y, ANY.y);
  fields.writeDoubleLE(x + (origin[0] as number), at.rootX);
  fields.writeDoubleLE(y + (origin[1] as number), at.rootY);
  fields.writeUInt32LE(input.state, at.state);
  if ("button" in input) fields.writeUInt32LE(input.button, POINTER.button);
  if (input.type !== "wheel") return;
  fields.writeInt32LE(SMOOTH, SCROLL.direction);
  fields.writeDoubleLE((input.by.x * zoom) / STEP_PIXELS, SCROLL.byX);
  fields.writeDoubleLE((input.by.y * zoom) / STEP_PIXELS, SCROLL.byY);
}

function withEvent(view: Pointer, type: keyof typeof TYPES, use: (event: Pointer, fields: Buffer) => void): void {
  const g = gtk();
  // A view that has never been shown has no window yet.
  g.gtk_widget_realize(view);
  const event = g.gdk_event_new(TYPES[type][0]) as Pointer;
  const fields = Buffer.from(memoryAt(event, EVENT_BYTES));
  fields.writeBigUInt64LE(BigInt(g.g_object_ref(g.gtk_widget_get_window(view)) as number), ANY.window);
  fields.writeInt8(1, ANY.sent);
  const seat = g.gdk_display_get_default_seat(g.gdk_display_get_default());
  const [pointer, keyboard] = [g.gdk_seat_get_pointer(seat), g.gdk_seat_get_keyboard(seat)];
  g.gdk_event_set_device(event, ["move", "down", "up", "wheel"].includes(type) ? pointer : keyboard);
  if (type === "wheel") g.gdk_event_set_source_device(event, keyboard);
  try {
    use(event, fields);
  } finally {
    g.gdk_event_free(event);
  }
}

/** By its signal, since `gtk_widget_event` drops what is sent to a hidden view. Returns whether the view took it. */
function emit(view: Pointer, type: keyof typeof TYPES, event: Pointer): boolean {
  const taken = new Int32Array(1);
  gtk().g_signal_emit_by_name(view, textPointer(TYPES[type][1]), event, pointerTo(taken));
  return taken[0] !== 0;
}

/** WebKit takes the window of a view that gets the focus for the active one. */
export function focus(view: Pointer): void {
  withEvent(view, "blur", (event) => emit(view, "blur", event));
  withEvent(view, "focus", (event, fields) => {
    fields.writeInt16LE(1, FOCUS_IN);
    emit(view, "focus", event);
  });
}

/** Such as a date field's calendar. WebKit would free it while GTK moves the focus out of it. */
function closePopover(): void {
  const g = gtk();
  const grabbing = g.gtk_grab_get_current();
  if (grabbing && g.g_type_check_instance_is_a(grabbing, g.gtk_popover_get_type())) g.gtk_widget_hide(grabbing);
}

/** With `queued` the event goes the way of the system's, on which a drag and drop finds it. */
export function send(view: Pointer, input: GtkInput, queued: boolean): void {
  const g = gtk();
  const { type } = input;
  withEvent(view, type, (event, fields) => {
    fill(fields, view, input);
    if (queued) return g.gdk_event_put(event);
    if (type !== "move" && type !== "wheel") closePopover();
    // WebKit hands a key that the page leaves alone to the window, which gives it to the view that has the focus.
    if ("key" in input) g.gtk_widget_grab_focus(view);
    const settings = g.gtk_settings_get_default();
    // WebKit counts clicks by this time.
    if (type === "down")
      g.g_object_set(settings, textPointer(DOUBLE_CLICK_TIME), input.clickCount > 1 ? 2 ** 30 : 0, null);
    // It lets one event pass if one that it handed on has not come back, as in a hidden window.
    if (!emit(view, type, event) && (type === "keydown" || type === "wheel")) emit(view, type, event);
    if (type === "down") g.gtk_settings_reset_property(settings, textPointer(DOUBLE_CLICK_TIME));
  });
}
