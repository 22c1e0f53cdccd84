/** The page's copy of the debugger's state, and its connection to the command. */
import { Peer } from "../peer.ts";
import { type Commands, initialState, type Send, type State, type Update } from "../state.ts";
import { byId } from "./dom.ts";

export type Tool = "use" | "pick" | "hover" | "text" | "baseline";

/** What only this tab knows. */
interface Own {
  tool: Tool;
  tab: "steps" | "source";
  /** The past step whose picture is shown. */
  moment: number | null;
  connected: boolean;
}

const TOAST_MS = 6000;

export const state: State & Own = { ...initialState(), tool: "use", tab: "steps", moment: null, connected: true };

const views: { read(): unknown; draw(): void; drawn?: string }[] = [];
const listeners: ((update: Update) => void)[] = [];

/** Draws now, and again whenever what `read` gives has changed. So a field keeps what is typed in it. */
export function view(read: () => unknown, draw: () => void): void {
  views.push({ read, draw });
  set({});
}

export function onUpdate(listener: (update: Update) => void): void {
  listeners.push(listener);
}

export function set(changes: Partial<typeof state>): void {
  Object.assign(state, changes);
  for (const one of views) {
    const now = JSON.stringify([one.read()]);
    if (now === one.drawn) continue;
    one.drawn = now;
    one.draw();
  }
}

const socket = new WebSocket(new URL(".", location.href).href.replace(/^http/, "ws"));
const peer = new Peer((message) => socket.send(JSON.stringify(message)));
socket.onmessage = ({ data }) => peer.receive(JSON.parse(data));
socket.onclose = () => {
  peer.close("The debugger has stopped.");
  set({ connected: false });
};
peer.onUpdate = (update) => {
  set({ ...(update.fresh && { moment: null, tool: "use" }), ...update.state });
  for (const listener of listeners) listener(update);
};

export const send: Send = (name, ...args) => peer.command(name, args) as never;

let toastTimer: ReturnType<typeof setTimeout> | undefined;

export function toast(text: string, kind: "error" | "note" = "note"): void {
  const element = Object.assign(byId("toast"), { textContent: text, className: kind, hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element.hidden = true), TOAST_MS);
}

/** Sends a command, and shows its error if it has one. */
export const act = ((name, ...args) => send(name, ...args).catch((error) => toast(error.message, "error"))) as <
  Name extends keyof Commands,
>(
  name: Name,
  ...args: Parameters<Commands[Name]>
) => Promise<ReturnType<Commands[Name]> | undefined>;

/** Whether there is an app that takes input. */
export function isLive(): boolean {
  return state.connected && state.phase !== "ended" && state.app !== null && !state.app.gone;
}

export function restart(options: Parameters<Commands["restart"]>[0] = {}): void {
  const { script } = state;
  if (script && !script.isEmpty && !script.savedAs && !confirm("The recording is not saved. Restart without it?"))
    return;
  void act("restart", options);
}
