/** GTK and WebKitGTK, for the thread that runs their loop. */
import { ffi, type Pointer, textPointer } from "../core/memory.ts";

type Type = "ptr" | "i32" | "u32" | "u64" | "f64";
const returning = <Result extends Type | "void">(returns: Result, ...args: Type[]) => ({ args, returns });

/** Those with a variable list of arguments get only integers and pointers, which are passed as to any function. */
const open = () =>
  ffi.dlopen("libwebkit2gtk-4.1.so.0", {
    g_list_free: returning("void", "ptr"),
    g_list_nth_data: returning("ptr", "ptr", "u32"),
    g_object_ref: returning("ptr", "ptr"),
    g_object_set: returning("void", "ptr", "ptr", "i32", "ptr"),
    g_signal_connect_data: returning("u64", "ptr", "ptr", "ptr", "ptr", "ptr", "i32"),
    g_signal_emit_by_name: returning("void", "ptr", "ptr", "ptr", "ptr"),
    g_signal_handler_block: returning("void", "ptr", "u64"),
    g_signal_handler_find: returning("u64", "ptr", "i32", "u32", "u32", "ptr", "ptr", "ptr"),
    g_signal_handler_unblock: returning("void", "ptr", "u64"),
    g_signal_lookup: returning("u32", "ptr", "ptr"),
    g_type_check_instance_is_a: returning("i32", "ptr", "ptr"),
    gdk_display_get_default: returning("ptr"),
    gdk_display_get_default_seat: returning("ptr", "ptr"),
    gdk_display_sync: returning("void", "ptr"),
    gdk_drag_context_list_targets: returning("ptr", "ptr"),
    gdk_event_free: returning("void", "ptr"),
    gdk_event_new: returning("ptr", "i32"),
    gdk_event_put: returning("void", "ptr"),
    gdk_event_set_device: returning("void", "ptr", "ptr"),
    gdk_event_set_source_device: returning("void", "ptr", "ptr"),
    gdk_keymap_get_for_display: returning("ptr", "ptr"),
    gdk_keymap_lookup_key: returning("u32", "ptr", "ptr"),
    gdk_keyval_from_name: returning("u32", "ptr"),
    gdk_seat_get_keyboard: returning("ptr", "ptr"),
    gdk_seat_get_pointer: returning("ptr", "ptr"),
    gdk_unicode_to_keyval: returning("u32", "u32"),
    gdk_window_get_origin: returning("i32", "ptr", "ptr", "ptr"),
    gdk_window_raise: returning("void", "ptr"),
    gtk_container_add: returning("void", "ptr", "ptr"),
    gtk_container_get_children: returning("ptr", "ptr"),
    gtk_container_get_type: returning("ptr"),
    gtk_grab_get_current: returning("ptr"),
    gtk_offscreen_window_new: returning("ptr"),
    gtk_popover_get_type: returning("ptr"),
    gtk_settings_get_default: returning("ptr"),
    gtk_settings_reset_property: returning("void", "ptr", "ptr"),
    gtk_widget_destroy: returning("void", "ptr"),
    gtk_widget_get_allocated_height: returning("i32", "ptr"),
    gtk_widget_get_allocated_width: returning("i32", "ptr"),
    gtk_widget_get_toplevel: returning("ptr", "ptr"),
    gtk_widget_get_type: returning("ptr"),
    gtk_widget_get_window: returning("ptr", "ptr"),
    gtk_widget_grab_focus: returning("void", "ptr"),
    gtk_widget_hide: returning("void", "ptr"),
    gtk_widget_realize: returning("void", "ptr"),
    gtk_widget_set_size_request: returning("void", "ptr", "i32", "i32"),
    gtk_widget_show_all: returning("void", "ptr"),
    gtk_window_list_toplevels: returning("ptr"),
    webkit_option_menu_close: returning("void", "ptr"),
    webkit_settings_set_enable_developer_extras: returning("void", "ptr", "i32"),
    webkit_web_context_new_ephemeral: returning("ptr"),
    webkit_web_view_execute_editing_command_with_argument: returning("void", "ptr", "ptr", "ptr"),
    webkit_web_view_get_page_id: returning("u64", "ptr"),
    webkit_web_view_get_settings: returning("ptr", "ptr"),
    webkit_web_view_get_type: returning("ptr"),
    webkit_web_view_get_zoom_level: returning("f64", "ptr"),
    webkit_web_view_load_uri: returning("void", "ptr", "ptr"),
    webkit_web_view_new_with_context: returning("ptr", "ptr"),
  }).symbols;

let symbols: ReturnType<typeof open> | undefined;

/** Electrobun's library has loaded them by the time that the loop runs. */
export function gtk(): ReturnType<typeof open> {
  symbols ??= open();
  return symbols;
}

/** Takes the items of a `GList`, and frees it. */
export function itemsOf(list: Pointer | null): Pointer[] {
  const items: Pointer[] = [];
  for (let item = gtk().g_list_nth_data(list, 0); item; item = gtk().g_list_nth_data(list, items.length))
    items.push(item);
  gtk().g_list_free(list);
  return items;
}

type Handler = (sender: Pointer, first: Pointer, second: Pointer) => unknown;

/** GTK has only the address of each. */
const callbacks = new Map<Handler, { ptr: Pointer | null }>();

/** A handler that returns true has handled its signal. Each function is kept for good, so give the same ones again. */
export function connect(object: Pointer, handlers: Record<string, Handler>): void {
  for (const [signal, handler] of Object.entries(handlers)) {
    const run: Handler = (...args) => Number(handler(...args) === true);
    const callback = callbacks.get(handler) ?? new ffi.JSCallback(run, { args: ["ptr", "ptr", "ptr"], returns: "i32" });
    callbacks.set(handler, callback);
    gtk().g_signal_connect_data(object, textPointer(signal), callback.ptr, null, null, 0);
  }
}
