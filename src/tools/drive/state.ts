/** What the debugger shows and what it can be told. The worker, the command and the page all share this. */

import type { MenuItem, Notification, Point, Rect, TimelineEntry } from "../../../driver/index.ts";
import type { StepMark, TestName } from "../../plan/link.ts";

export type { MenuItem, Point, Rect, StepMark, TimelineEntry };

export interface WindowView {
  id: number;
  title: string;
  width: number;
  height: number;
  /** The name of a file in the session's folder of pictures. */
  picture?: string;
  /** Why the picture is missing or old. */
  problem?: string;
  /** The window's own webview first. */
  webviews: { id: number; url: string; frame: Rect; isTag: boolean; hidden: boolean }[];
  /** What the step is about. */
  targets: Rect[];
}

export interface Step {
  title: string;
  /** Where it is written. */
  source?: { file: string; line: number; code: string };
  /** The lines of the test's file that led to it, innermost first. */
  lines: number[];
  state: "waiting" | "running" | "passed" | "failed" | "byHand";
  ms?: number;
  /** What its locator finds, while it takes long. */
  waits?: string;
  windows?: WindowView[];
}

export interface DialogView {
  kind: "message" | "open" | "print";
  title: string;
  message: string;
  detail: string;
  buttons: string[];
  defaultId: number;
  startingFolder: string;
  allowedFileTypes: string;
  canChooseFiles: boolean;
  allowsMultipleSelection: boolean;
}

export interface NativeView {
  menu: MenuItem[];
  contextMenu?: MenuItem[];
  trays: { id: number; title: string; items: MenuItem[] }[];
  shortcuts: string[];
  notifications: Notification[];
  clipboard: { text?: string; picture?: string };
}

export interface BaselineView {
  path: string;
  summary: string;
  pictures: { expected?: string; actual: string; diff?: string };
  approved: boolean;
}

export interface ScriptView {
  name: string;
  recording: boolean;
  /** Until then, Record takes in what is aside. */
  hasBegun: boolean;
  can: { undo: boolean; redo: boolean };
  /** A line with an id can be taken out. */
  lines: { code: string; id?: number }[];
  /** What was done while it was not recording. */
  aside: ScriptView["lines"];
  /** The file that holds exactly these lines. */
  savedAs?: string;
  isEmpty: boolean;
}

export interface State {
  phase: "starting" | "running" | "paused" | "byHand" | "ended";
  /** The runner's verdict, once the test and its teardown have ended. */
  outcome: "passed" | "failed" | "skipped" | null;
  errors: string[];
  /** The tests that match the command's argument, and which of them runs. */
  tests: TestName[];
  chosen: TestName | null;
  /** `stepLines` are those that look as if they hold a step. */
  source: { file: string; lines: string[]; stepLines: number[] } | null;
  instructions: string[];
  steps: Step[];
  app: { runtime: string; gone?: string } | null;
  windows: WindowView[];
  dialog: DialogView | null;
  native: NativeView | null;
  baselines: BaselineView[];
  script: ScriptView | null;
  /** How the saved script has fared on a fresh app. */
  trial: "running" | { passed: boolean; output: string } | null;
  /** Whether this run steps through a recording that can go on. */
  hasRecording: boolean;
}

export function initialState(): State {
  return {
    ...{ phase: "starting", outcome: null, errors: [], tests: [], chosen: null, source: null, instructions: [] },
    ...{ steps: [], app: null, windows: [], dialog: null, native: null, baselines: [], script: null },
    ...{ trial: null, hasRecording: false },
  };
}

export const TIMELINE_LIMIT = 2000;

/** A point of a window. */
export interface Spot extends Point {
  window: number;
}

export type Modifier = "Alt" | "ControlOrMeta" | "Shift";
/** The application menu, the open context menu, or the tray with this id. */
export type MenuName = "application" | "context" | number;
/** The main process, a Playwright script, or the webview with this id. */
export type World = "main" | "script" | number;
export type DialogAnswer = { button: string | number } | { paths: string[] } | "dismiss";

export interface Picked {
  locator: string;
  webview: number;
  box: Rect;
}

export interface StepCommands {
  step(): void;
  continue(): void;
  runTo(line: number): void;
}

export interface PointerCommands {
  /** A `<select>` draws its list outside the picture, so a click on one gives its options. */
  click(spot: Spot, how: { button: "left" | "right"; count: number; modifiers: Modifier[] }): string[] | undefined;
  select(spot: Spot, index: number): void;
  hover(spot: Spot): void;
  /** Gives the window's new place, if that was held by a drag region. */
  drag(from: Spot, to: Point): Point | undefined;
  scroll(spot: Spot, by: Point): void;
  press(window: number, key: string): void;
  type(window: number, text: string): void;
}

export interface NativeCommands {
  answer(answer: DialogAnswer): void;
  pickMenuItem(menu: MenuName, path: string | (string | number)[]): void;
  dismissMenu(): void;
  clickTray(id: number): void;
  pressShortcut(keys: string): void;
  writeClipboard(text: string): void;
  closeWindow(window: number): void;
}

export interface RecordCommands {
  record(on: boolean): void;
  rename(name: string): void;
  checkText(spot: Spot): void;
  checkBaseline(window: number): void;
  remove(id: number): void;
  /** Adds what is aside to the script. */
  takeIn(): void;
  undo(): void;
  redo(): void;
  /** Gives the script's path. */
  write(): string;
}

export interface WorkerCommands extends StepCommands, PointerCommands, NativeCommands, RecordCommands {
  pick(spot: Spot): Picked;
  evaluate(world: World, code: string): string;
}

export interface SessionCommands {
  /** Runs again: the same test or another of `tests`, and as far as a step. */
  restart(options: { test?: number; until?: StepMark }): void;
  /** Writes the recording, and tries it. */
  save(): void;
  stepThrough(): void;
  backToRecording(): void;
  approve(path: string): void;
  quit(): void;
}

export type Commands = WorkerCommands & SessionCommands;

type Call = (...args: never[]) => unknown;

/** What serves a set of commands. */
export type Handlers<Set extends Record<keyof Set, Call>> = {
  [Name in keyof Set]: (...args: Parameters<Set[Name]>) => ReturnType<Set[Name]> | Promise<ReturnType<Set[Name]>>;
};

export type Send = <Name extends keyof Commands>(
  name: Name,
  ...args: Parameters<Commands[Name]>
) => Promise<ReturnType<Commands[Name]>>;

/** A change of state. With `fresh`, another run is on show, and the timeline starts anew. */
export interface Update {
  state?: Partial<State>;
  timeline?: TimelineEntry[];
  fresh?: boolean;
}
