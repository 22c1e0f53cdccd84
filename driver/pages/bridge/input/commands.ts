/** The editing command that each system gives a key. */
import type { Command, Modifiers } from "./page/types.ts";

type Table = Record<string, Command>;

const move = (direction: string, unit: string): Command => ({ kind: "move", direction, unit });
const remove = (direction: string, unit: string): Command => ({ kind: "delete", direction, unit });
const run = (name: string, inputType?: string): Command => ({ kind: "run", name, inputType });
/** Two keys that do the same, backward and forward. */
const pair = (back: string, forth: string, make: typeof move, unit: string): Table => ({
  [back]: make("backward", unit),
  [forth]: make("forward", unit),
});
const sideways = (held: string, unit: string): Table => ({
  [`${held}ArrowLeft`]: move("left", unit),
  [`${held}ArrowRight`]: move("right", unit),
});

const everywhere = (primary: string): Table => ({
  ...sideways("", "character"),
  ...pair("ArrowUp", "ArrowDown", move, "line"),
  ...pair("Backspace", "Delete", remove, "character"),
  "Shift+Backspace": remove("backward", "character"),
  [`${primary}+a`]: run("selectAll"),
  [`${primary}+z`]: run("undo", "historyUndo"),
  [`${primary}+Shift+z`]: run("redo", "historyRedo"),
  [`${primary}+c`]: { kind: "copy" },
  [`${primary}+x`]: { kind: "cut" },
  [`${primary}+v`]: { kind: "paste" },
  [`${primary}+Shift+v`]: { kind: "paste" },
});

/** Home and End only scroll there. */
const MACOS: Table = {
  ...everywhere("Meta"),
  ...sideways("Alt+", "word"),
  ...sideways("Meta+", "lineboundary"),
  ...pair("Alt+ArrowUp", "Alt+ArrowDown", move, "paragraphboundary"),
  ...pair("Meta+ArrowUp", "Meta+ArrowDown", move, "documentboundary"),
  "Shift+Home": { kind: "extend", direction: "backward", unit: "documentboundary" },
  "Shift+End": { kind: "extend", direction: "forward", unit: "documentboundary" },
  ...pair("Alt+Backspace", "Alt+Delete", remove, "word"),
  "Meta+Backspace": remove("backward", "lineboundary"),
  ...pair("Control+a", "Control+e", move, "paragraphboundary"),
  ...pair("Control+b", "Control+f", move, "character"),
  ...pair("Control+Alt+b", "Control+Alt+f", move, "word"),
  ...pair("Control+p", "Control+n", move, "line"),
  ...pair("Control+h", "Control+d", remove, "character"),
  "Control+k": remove("forward", "paragraphboundary"),
  ...Object.fromEntries([..."lotvy"].map((letter) => [`Control+${letter}`, { kind: "unknown" }])),
};

const OTHERS: Table = {
  ...everywhere("Control"),
  ...sideways("Control+", "word"),
  ...pair("Home", "End", move, "lineboundary"),
  ...pair("Control+ArrowUp", "Control+ArrowDown", move, "paragraph"),
  ...pair("Control+Home", "Control+End", move, "documentboundary"),
  ...pair("Control+Backspace", "Control+Delete", remove, "word"),
  "Control+y": run("redo", "historyRedo"),
  "Control+b": run("bold", "formatBold"),
  "Control+i": run("italic", "formatItalic"),
  "Control+u": run("underline", "formatUnderline"),
  "Control+Insert": { kind: "copy" },
  "Shift+Delete": { kind: "cut" },
  "Shift+Insert": { kind: "paste" },
};

/** A letter's case does not count: "Control+A" has no Shift. Shift makes a move extend the selection. */
export function commandOf(key: string, held: Modifiers, platform: NodeJS.Platform): Command | undefined {
  const table = platform === "darwin" ? MACOS : OTHERS;
  const prefix = `${held.ctrlKey ? "Control+" : ""}${held.altKey ? "Alt+" : ""}${held.metaKey ? "Meta+" : ""}`;
  const name = key.length === 1 ? key.toLowerCase() : key;
  const unshifted = table[prefix + name];
  if (!held.shiftKey) return unshifted;
  return table[`${prefix}Shift+${name}`] ?? (unshifted?.kind === "move" ? { ...unshifted, kind: "extend" } : undefined);
}
