/**
 * On Linux the native library asks for a page's permissions in a GTK dialog of its own, with no call from the SDK, and
 * CEF stands still until it is answered. This hands each such prompt to the driver as a message box.
 */
import type { Agent } from "../core/agent.ts";
import { ffi, type Pointer, readText, textPointer } from "../core/memory.ts";

/** GTK_RESPONSE_YES and GTK_RESPONSE_NO: Allow and Block. */
const RESPONSES = [-8, -9];

const returning = <Result extends string>(returns: Result, ...args: ("ptr" | "i32")[]) => ({ args, returns });

/** The library has loaded GTK, and its handle finds the symbols of GLib and the C library too. */
const openGtk = ({ seam }: Agent) =>
  seam.dlopen("libgtk-3.so.0", {
    dlopen: returning("ptr", "ptr", "i32"),
    dlsym: returning("ptr", "ptr", "ptr"),
    g_idle_add_full: returning("u32", "i32", "ptr", "ptr", "ptr"),
    g_list_free: returning("void", "ptr"),
    g_list_index: returning("i32", "ptr", "ptr"),
    g_list_nth_data: returning("ptr", "ptr", "i32"),
    g_signal_override_class_handler: returning("void", "ptr", "ptr", "ptr"),
    g_type_check_instance_is_a: returning("i32", "ptr", "ptr"),
    g_type_class_ref: returning("ptr", "ptr"),
    gtk_button_get_label: returning("ptr", "ptr"),
    gtk_container_get_children: returning("ptr", "ptr"),
    gtk_dialog_get_content_area: returning("ptr", "ptr"),
    gtk_dialog_get_type: returning("ptr"),
    gtk_dialog_get_widget_for_response: returning("ptr", "ptr", "i32"),
    gtk_label_get_text: returning("ptr", "ptr"),
    gtk_label_get_type: returning("ptr"),
    gtk_window_get_title: returning("ptr", "ptr"),
    gtk_window_list_toplevels: returning("ptr"),
  }).symbols;

type Gtk = ReturnType<typeof openGtk>;

/** A person at a real screen may have answered first, and then the dialog's memory is freed. */
function isOpen(gtk: Gtk, dialog: Pointer): boolean {
  const windows = gtk.gtk_window_list_toplevels();
  const found = gtk.g_list_index(windows, dialog) >= 0;
  gtk.g_list_free(windows);
  return found;
}

function textIn(gtk: Gtk, dialog: Pointer): string {
  const children = gtk.gtk_container_get_children(gtk.gtk_dialog_get_content_area(dialog));
  const first = gtk.g_list_nth_data(children, 0);
  gtk.g_list_free(children);
  return gtk.g_type_check_instance_is_a(first, gtk.gtk_label_get_type()) ? readText(gtk.gtk_label_get_text(first)) : "";
}

/**
 * Only GTK's own thread may click, and it runs no JavaScript. So the click is the clean-up function of an idle task, and
 * the task is a function that returns false, which ends it after one run.
 */
function click(gtk: Gtk, button: Pointer | null): void {
  const library = gtk.dlopen(textPointer("libgtk-3.so.0"), 1);
  const address = (name: string) => gtk.dlsym(library, textPointer(name));
  gtk.g_idle_add_full(0, address("gtk_widget_in_destruction"), button, address("gtk_button_clicked"));
}

function offer(gtk: Gtk, { channel }: Agent, dialog: Pointer): void {
  if (!isOpen(gtk, dialog)) return;
  const buttons = RESPONSES.map((response) => gtk.gtk_dialog_get_widget_for_response(dialog, response));
  if (buttons.includes(null)) return;
  const chosen = channel.ask("messageBox", {
    kind: "message",
    type: "permission",
    title: readText(gtk.gtk_window_get_title(dialog)),
    message: textIn(gtk, dialog),
    detail: "",
    buttons: buttons.map((button) => readText(gtk.gtk_button_get_label(button))),
    defaultId: 0,
    cancelId: 1,
  });
  if (isOpen(gtk, dialog)) click(gtk, buttons[chosen] ?? null);
}

/** Call it once the library has started GTK. Returns the callback, which has to be kept alive. */
export function watchGtkPrompts(agent: Agent): object {
  // There the driver finds each dialog on the screen.
  if (agent.settings.realDesktop) return {};
  const gtk = openGtk(agent);
  const onShown = new ffi.JSCallback((dialog: Pointer) => offer(gtk, agent, dialog), {
    args: ["ptr"],
    returns: "void",
    threadsafe: true,
  });
  const type = gtk.gtk_dialog_get_type();
  gtk.g_type_class_ref(type);
  gtk.g_signal_override_class_handler(textPointer("map-event"), type, onShown.ptr);
  return onShown;
}
