/** The keys of a US keyboard, with the number that each system's library reports for them. */
import { closest } from "fastest-levenshtein";

export const SYSTEMS = ["linux", "darwin", "win32"] as const;
export type System = (typeof SYSTEMS)[number];

export interface Key {
  codes: Record<System, number>;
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

const NAMED: Record<string, [linux: number, darwin: number, win32: number, modifier?: number]> = {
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
};

const KEYS = new Map<string, Key>();
for (const [name, [linux, darwin, win32, modifier]] of Object.entries(NAMED))
  KEYS.set(name, { codes: { linux, darwin, win32 }, modifier });
DARWIN_FUNCTION_KEYS.forEach((darwin, index) => {
  KEYS.set(`F${index + 1}`, { codes: { linux: index + (index < 10 ? 67 : 85), darwin, win32: 112 + index } });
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

/** `name` is a character, or a key as Playwright spells it. */
export function keyNamed(name: string): Key {
  const key = KEYS.get(ALIASES[name] ?? name);
  if (key) return key;
  const hint = name?.length > 2 ? ` Did you mean "${closest(name, [...KEYS.keys()])}"?` : "";
  throw new Error(`A surface's keyboard is a US one, and has no key ${JSON.stringify(name)}.${hint}`);
}

/** Whether this character is the upper one of its key. */
export function needsShift(name: string): boolean {
  return keyNamed(name).characters?.indexOf(name) === 1;
}
