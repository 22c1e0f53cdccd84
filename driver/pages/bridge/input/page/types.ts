/** What the driver asks of the input in a page, and what it answers. */
import type { Matrix } from "../../../../playwright/webkit-boxes.ts";

export interface Modifiers {
  altKey: boolean;
  ctrlKey: boolean;
  metaKey: boolean;
  shiftKey: boolean;
}

/** The mouse, in the coordinates of the frame that is told. `buttons` is the state after the change. */
export interface Mouse extends Modifiers {
  x: number;
  y: number;
  buttons: number;
}

export interface Press extends Mouse {
  button: number;
  count: number;
  /** Whether the system opens a context menu for it. */
  menu: boolean;
}

export interface Turn extends Mouse {
  deltaX: number;
  deltaY: number;
}

/** What the system makes of a key. `name` is one of `execCommand`'s, and the others' arguments are `modify`'s. */
export type Command =
  | { kind: "move" | "extend" | "delete"; direction: string; unit: string }
  | { kind: "run"; name: string; inputType?: string }
  | { kind: "copy" | "cut" | "paste" | "unknown" };

export interface Stroke extends Modifiers {
  key: string;
  code: string;
  keyCode: number;
  location: number;
  text: string;
  repeat: boolean;
  command?: Command;
}

export interface Outcome {
  /** The input belongs to this iframe. `matrix` takes its points to this document's. */
  into?: { frameId: string; matrix: Matrix };
  notes?: string[];
}

/** The page's operation "input" takes one of these names, and its argument. */
export interface Inputs {
  /** `rests` says that the move is no part of a click or a drag. */
  move: Mouse & { rests?: boolean };
  down: Press;
  up: Press;
  wheel: Turn;
  /** Only asks which iframe is under the mouse. */
  find: Mouse;
  /** The mouse has gone to another frame. */
  leave: Mouse;
  keyDown: Stroke;
  keyUp: Stroke;
  insert: string;
}

export type Field = HTMLInputElement | HTMLTextAreaElement;
