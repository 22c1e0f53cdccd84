/** The WebKitGTK views that the driver gives input to, on GTK's own thread. */
import type { GtkReports, GtkRequests } from "../../protocol/gtk.ts";
import { type Pointer, textPointer } from "../core/memory.ts";
import { focus, isDrivers, send } from "./gtk-events.ts";
import { connect, gtk, itemsOf } from "./gtk-library.ts";

const BY_SIGNAL_AND_UNBLOCKED = 1 | 32;
const BLANK_SIZE = [1280, 720] as const;

/** By the number that the driver has for each. GTK uses an address again. */
const views = new Map<number, Pointer>();
let lastNumber = 0;
/** The windows whose loss of the focus WebKit does not hear of. */
const keptActive = new Set<Pointer | null>();
/** The drag and drop that is under way, and the view whose mouse moves it. */
let drag: { view: Pointer; moves: number; hasData: boolean } | undefined;

function viewsIn(widget: Pointer): Pointer[] {
  const g = gtk();
  if (g.g_type_check_instance_is_a(widget, g.webkit_web_view_get_type())) return [widget];
  const isContainer = g.g_type_check_instance_is_a(widget, g.gtk_container_get_type());
  return isContainer ? itemsOf(g.gtk_container_get_children(widget)).flatMap(viewsIn) : [];
}

const windowOf = (view: Pointer) => gtk().gtk_widget_get_window(gtk().gtk_widget_get_toplevel(view));

const WINDOW_SIGNALS = { destroy: (window: Pointer) => void keptActive.delete(window) };

/** Blocks the newest handler of the window's loss of the focus, which is WebKit's. The library's still tells the app. */
function keepActive(window: Pointer): void {
  if (keptActive.has(window)) return;
  keptActive.add(window);
  const g = gtk();
  const signal = g.g_signal_lookup(textPointer("focus-out-event"), g.gtk_widget_get_type());
  const next = () => Number(g.g_signal_handler_find(window, BY_SIGNAL_AND_UNBLOCKED, signal, 0, null, null, null));
  const handlers: number[] = [];
  for (let handler = next(); handler; handler = next()) {
    handlers.push(handler);
    g.g_signal_handler_block(window, handler);
  }
  for (const handler of handlers) if (handler < Math.max(...handlers)) g.g_signal_handler_unblock(window, handler);
  connect(window, WINDOW_SIGNALS);
}

/** A menu would take the display's pointer and keyboard, and no script can answer it. A person still gets theirs. */
const skipsMenu = (_view: Pointer, _menu: Pointer, event: Pointer) => !event || isDrivers(event);

const INPUT_SIGNALS = {
  "focus-out-event": (_view: Pointer, event: Pointer) => !isDrivers(event),
  "context-menu": skipsMenu,
  "show-option-menu"(view: Pointer, menu: Pointer, event: Pointer) {
    if (!skipsMenu(view, menu, event)) return false;
    gtk().webkit_option_menu_close(menu);
    return true;
  },
  "drag-begin"(view: Pointer, context: Pointer) {
    drag = { view, moves: 0, hasData: gtk().gdk_drag_context_list_targets(context) !== null };
  },
  "drag-motion"(view: Pointer) {
    if (drag && windowOf(view) === windowOf(drag.view)) drag.moves++;
  },
  "drag-end"() {
    drag = undefined;
  },
};

export const reports: GtkReports = { gtkViewCrashed() {} };

const numberOf = (view: Pointer) => [...views].find(([, each]) => each === view)?.[0] ?? 0;

const LIFE_SIGNALS = {
  "web-process-terminated": (view: Pointer) => reports.gtkViewCrashed(numberOf(view)),
  destroy(view: Pointer) {
    views.delete(numberOf(view));
    if (drag?.view === view) drag = undefined;
  },
};

function adopt(view: Pointer, forInput: boolean): number {
  views.set(++lastNumber, view);
  connect(view, LIFE_SIGNALS);
  if (!forInput) return lastNumber;
  connect(view, INPUT_SIGNALS);
  // As in any browser that Playwright drives, each page has the focus.
  keepActive(gtk().gtk_widget_get_toplevel(view) as Pointer);
  focus(view);
  return lastNumber;
}

export const requests: GtkRequests = {
  adoptGtkView(pageId, forInput) {
    const all = itemsOf(gtk().gtk_window_list_toplevels()).flatMap(viewsIn);
    const view = all.find((view) => Number(gtk().webkit_web_view_get_page_id(view)) === pageId);
    return view ? numberOf(view) || adopt(view, forInput) : 0;
  },
  sendToGtkView(number, input) {
    const view = views.get(number);
    if (!view) return;
    if (drag && input.type === "move") {
      drag.view = view;
      const [g, { x, y }] = [gtk(), input.at];
      const zoom = g.webkit_web_view_get_zoom_level(view);
      const [width, height] = [g.gtk_widget_get_allocated_width(view), g.gtk_widget_get_allocated_height(view)];
      // A drop goes to the window that the X server has at that place.
      if (x >= 0 && y >= 0 && x * zoom < width && y * zoom < height) g.gdk_window_raise(windowOf(view));
      else drag.moves++;
    }
    send(view, input, drag !== undefined && input.type !== "wheel");
  },
  insertInGtkView(number, text) {
    const view = views.get(number);
    if (view)
      gtk().webkit_web_view_execute_editing_command_with_argument(view, textPointer("InsertText"), textPointer(text));
  },
  movesOfGtkDrag() {
    if (drag) gtk().gdk_display_sync(gtk().gdk_display_get_default());
    return drag && (drag.hasData ? drag.moves : "empty");
  },
  openGtkView() {
    const g = gtk();
    const window = g.gtk_offscreen_window_new();
    const view = g.webkit_web_view_new_with_context(g.webkit_web_context_new_ephemeral()) as Pointer;
    g.webkit_settings_set_enable_developer_extras(g.webkit_web_view_get_settings(view), 1);
    g.gtk_widget_set_size_request(view, ...BLANK_SIZE);
    g.gtk_container_add(window, view);
    g.gtk_widget_show_all(window);
    g.webkit_web_view_load_uri(view, textPointer("about:blank"));
    return adopt(view, true);
  },
  closeGtkView(number) {
    const view = views.get(number);
    if (view) gtk().gtk_widget_destroy(gtk().gtk_widget_get_toplevel(view));
  },
};
