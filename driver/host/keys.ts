/** The keys of a US keyboard, with each system's number for them. */
import { closest } from "fastest-levenshtein";

export const SYSTEMS = ["linux", "darwin", "win32"] as const;
export type System = (typeof SYSTEMS)[number];

export interface Key {
  codes: { linux: number } & Partial<Record<System, number>>;
  /** What it types, without Shift and with it. */
  characters?: string;
  /** Its bit among the modifiers. */
  modifier?: number;
}

export const SHIFT = 1;

/** X11 numbers each row from the left. The others are macOS's virtual keys. */
const ROWS: [plain: string, shifted: string, x11: number, darwin: number[]][] = [
  ["1234567890-=", "!@#$%^&*()_+", 10, [18, 19, 20, 21, 23, 22, 26, 28, 25, 29, 27, 24]],
  ["qwertyuiop[]", "QWERTYUIOP{}", 24, [12, 13, 14, 15, 17, 16, 32, 34, 31, 35, 33, 30]],
  ["asdfghjkl;'`", 'ASDFGHJKL:"~', 38, [0, 1, 2, 3, 5, 4, 38, 40, 37, 41, 39, 50]],
  ["\\zxcvbnm,./", "|ZXCVBNM<>?", 51, [42, 6, 7, 8, 9, 11, 45, 46, 43, 47, 44]],
];
/** Windows numbers a letter or a digit by its capital, and these from 186 and from 219. */
const WINDOWS_SIGNS = [";=,-./`", "[\\]'"] as const;
const DARWIN_FUNCTION_KEYS = [122, 120, 99, 118, 96, 97, 98, 100, 101, 109, 103, 111];

const NUMPAD = { linux: [90, 87, 88, 89, 83, 84, 85, 79, 80, 81], darwin: [82, 83, 84, 85, 86, 87, 88, 89, 91, 92] };

const NAMED: Record<string, [linux: number, darwin?: number, win32?: number, modifier?: number]> = {
  Escape: [9, 53, 27],
  Backspace: [22, 51, 8],
  Tab: [23, 48, 9],
  Enter: [36, 36, 13],
  Home: [110, 115, 36],
  End: [115, 119, 35],
  PageUp: [112, 116, 33],
  PageDown: [117, 121, 34],
  Delete: [119, 117, 46],
  ArrowLeft: [113, 123, 37],
  ArrowUp: [111, 126, 38],
  ArrowRight: [114, 124, 39],
  ArrowDown: [116, 125, 40],
  Shift: [50, 56, 16, SHIFT],
  Control: [37, 59, 17, 2],
  Alt: [64, 58, 18, 4],
  Meta: [133, 55, 91, 8],
  ShiftRight: [62, 60, 16, SHIFT],
  ControlRight: [105, 62, 17, 2],
  AltRight: [108, 61, 18, 4],
  MetaRight: [134, 54, 92, 8],
  CapsLock: [66, 57, 20],
  NumpadAdd: [86, 69, 107],
  NumpadSubtract: [82, 78, 109],
  NumpadMultiply: [63, 67, 106],
  NumpadDivide: [106, 75, 111],
  NumpadDecimal: [91, 65, 110],
  NumpadEnter: [104, 76, 13],
  Insert: [118, undefined, 45],
  ContextMenu: [135, undefined, 93],
  NumLock: [77, undefined, 144],
  ScrollLock: [78, undefined, 145],
  PrintScreen: [107, undefined, 44],
  Pause: [127, undefined, 19],
  AltGraph: [92],
  Cancel: [136],
  AudioVolumeMute: [121],
  AudioVolumeDown: [122],
  AudioVolumeUp: [123],
  MediaTrackNext: [171],
  MediaPlayPause: [172],
  MediaTrackPrevious: [173],
};

const KEYS = new Map<string, Key>();
for (const [name, [linux, darwin, win32, modifier]] of Object.entries(NAMED))
  KEYS.set(name, { codes: { linux, darwin, win32 }, modifier });
DARWIN_FUNCTION_KEYS.forEach((darwin, index) => {
  KEYS.set(`F${index + 1}`, { codes: { linux: index + (index < 10 ? 67 : 85), darwin, win32: 112 + index } });
});
NUMPAD.linux.forEach((linux, digit) => {
  KEYS.set(`Numpad${digit}`, { codes: { linux, darwin: NUMPAD.darwin[digit], win32: 96 + digit } });
});
for (const [plain, shifted, x11, darwin] of ROWS) {
  [...plain].forEach((character, index) => {
    const [low, high] = WINDOWS_SIGNS.map((signs) => signs.indexOf(character)) as [number, number];
    const win32 = low >= 0 ? 186 + low : high >= 0 ? 219 + high : character.toUpperCase().charCodeAt(0);
    const characters = character + shifted[index];
    const key = { codes: { linux: x11 + index, darwin: darwin[index] as number, win32 }, characters };
    for (const name of characters) KEYS.set(name, key);
    if (/[a-z\d]/.test(character)) KEYS.set(`${/\d/.test(character) ? "Digit" : "Key"}${character.toUpperCase()}`, key);
  });
}
for (const name of [" ", "Space"]) KEYS.set(name, { codes: { linux: 65, darwin: 49, win32: 32 }, characters: "  " });
const ALIASES: Record<string, string> = {
  "\n": "Enter",
  "\t": "Tab",
  ControlOrMeta: process.platform === "darwin" ? "Meta" : "Control",
};

/** Where an accelerator's name for a key is more than Playwright's in lower case. */
const IN_ACCELERATORS: Record<string, string> = {
  ...{ up: "ArrowUp", down: "ArrowDown", left: "ArrowLeft", right: "ArrowRight", plus: "+", break: "Pause" },
  ...{ menu: "ContextMenu", apps: "ContextMenu", print: "PrintScreen", sysreq: "PrintScreen" },
};

/** `name` is a character, or a key as Playwright spells it. */
export function keyNamed(name: string, system: System = "linux"): Key {
  const key = KEYS.get(ALIASES[name] ?? name);
  if (key?.codes[system] !== undefined) return key;
  const hint = !key && name?.length > 2 ? ` Did you mean "${closest(name, [...KEYS.keys()])}"?` : "";
  throw new Error(`The driver's keyboard is a US one, and has no key ${JSON.stringify(name)}.${hint}`);
}

/** X11's number for the key of a `KeyboardEvent`. */
export function x11CodeOf({ key, code }: { key: string; code: string }): number {
  return (KEYS.get(code) ?? keyNamed(key)).codes.linux;
}

/** X11's numbers for the keys of an accelerator in its one spelling, such as "control+pageup". */
export function x11CodesOf(accelerator: string): number[] {
  const spelt = (name: string) => IN_ACCELERATORS[name] ?? [...KEYS.keys()].find((key) => key.toLowerCase() === name);
  return accelerator.split("+").map((name) => keyNamed(spelt(name) ?? name).codes.linux);
}

/** Whether this character is the upper one of its key. */
export function needsShift(name: string): boolean {
  return keyNamed(name).characters?.indexOf(name) === 1;
}
