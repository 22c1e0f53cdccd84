/** The page's copy of the debugger's state, and its connection to the command. */

import { hideToast, toast } from "../../../ui/page/chrome.ts";
import { connect } from "../../../ui/page/connection.ts";
import { type Commands, initialState, type Send, type State, type Update } from "../../drive/state.ts";

export type Tool = "use" | "pick" | "hover" | "text" | "baseline";

/** What only this tab knows. */
interface Own {
  tool: Tool;
  tab: "steps" | "source";
  /** The past step whose picture is shown. */
  moment: number | null;
  /** The failed baseline that is shown in place of the app. */
  baseline: number | null;
  /** What was asked for while the run was not paused. */
  early: ("step" | "continue")[];
  /** The window that is drawn large, and its scale if that is not the one that fits. */
  front: number | null;
  zoom: number | null;
  connected: boolean;
}

export const state: State & Own = {
  ...initialState(),
  tool: "use",
  tab: "steps",
  moment: null,
  baseline: null,
  early: [],
  front: null,
  zoom: null,
  connected: true,
};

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

const peer = connect<Update>(() => set({ connected: false }));
peer.onUpdate = (update) => {
  const failed = update.state?.baselines?.length ?? 0;
  const isRestart = update.fresh && state.phase !== "starting";
  // A refusal was about the run, or the dialog, that was there then.
  if (update.fresh || update.state?.dialog === null) hideToast();
  set({
    ...(isRestart && { moment: null, tool: "use", baseline: null }),
    ...(failed > state.baselines.length && { baseline: failed - 1 }),
    ...update.state,
  });
  for (const listener of listeners) listener(update);
};

export const send: Send = (name, ...args) => peer.command(name, args) as never;

/** Sends a command, and shows its error until the next. */
export const act = ((name, ...args) => {
  hideToast();
  return send(name, ...args).catch((error) => toast(error.message, "error"));
}) as <Name extends keyof Commands>(
  name: Name,
  ...args: Parameters<Commands[Name]>
) => Promise<ReturnType<Commands[Name]> | undefined>;

/** Whether there is an app that takes input. */
export function isLive(): boolean {
  return state.connected && state.phase !== "ended" && state.app !== null && !state.app.gone;
}

/** Starts a run. A key that follows at once is meant for that. */
export const begin: typeof act = (name, ...args) => {
  set({ phase: "starting", early: [], moment: null, tool: "use", baseline: null });
  return act(name, ...args);
};

export function restart(options: Parameters<Commands["restart"]>[0] = {}): void {
  const { script } = state;
  if (script && !script.isEmpty && !script.savedAs && !confirm("The recording is not saved. Restart without it?"))
    return;
  void begin("restart", options);
}
