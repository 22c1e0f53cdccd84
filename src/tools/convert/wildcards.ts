/** Text with wildcards in place of what changes from run to run, and its source in a script. */
import { escapeUnseen, quote } from "../drive/script/literal.ts";

/** Two of Unicode's noncharacters, which no text holds. */
const ANY = "\ufdd0";
const NUMBER = "\ufdd1";
const WILDCARD = /[\ufdd0\ufdd1]/;
const LONGEST = 90;

const MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\\.?";
const WEEKDAY = "(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? )?";

/** Two runs in one minute agree on these, and tomorrow's will not. */
const FLEETING = [
  /\d{4}-\d\d-\d\d(T[\d:.]+(Z|[+-]\d\d:\d\d)?)?/g,
  /(?<![\d.])\d{1,2}:\d\d(:\d\d([.,]\d+)?)?(\s?[AP]M)?/g,
  /\b\d{1,2}([/.])\d{1,2}\1\d{4}\b/g,
  new RegExp(`\\b${WEEKDAY}(${MONTH} \\d{1,2}\\b(,? \\d{4})?|\\d{1,2} ${MONTH} \\d{4})`, "g"),
  /\b[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\b/gi,
  /\b1\d{9}(\d{3})?\b/g,
  /\b\d+(\.\d+)?(?= ?ms\b)/g,
  /(?<=(localhost|127\.0\.0\.1):)\d+/g,
];

/** Puts wildcards for times, dates, durations and ports, and for these folders of this machine. */
export function generalize(text: string, folders: string[]): string {
  const placeless = folders
    .reduce((rest, folder) => rest.replaceAll(folder, ANY), text)
    // Each system has its own way from a home to an app's files.
    .replace(/\ufdd0([\\/][^\s\\/"]+)*[\\/]/g, ANY);
  return FLEETING.reduce((rest, fleeting) => rest.replace(fleeting, ANY), placeless);
}

export function hasWildcard(text: string): boolean {
  return WILDCARD.test(text);
}

export function isAnything(text: string): boolean {
  return text === ANY;
}

export function withoutNumbers(text: string): string {
  return text.replace(/-?\d+(\.\d+)?/g, NUMBER);
}

/** The lines, where one that has come before stands for a text that has it twice. */
export function withRepeats(lines: string[]): string[] {
  return lines.map((line, index) => (lines.indexOf(line) < index ? line + ANY + line : line));
}

function wordsOf(text: string): string[] {
  return text.match(/-?\d+(\.\d+)?(?![\p{L}\d])|[\p{L}\d]+|./gsu) ?? [];
}

/** A text that stands for both, unless they have no word in common. */
export function merge(first: string, second: string): string | undefined {
  if (first === second) return first;
  const [a, b] = [wordsOf(first), wordsOf(second)];
  let merged: string[];
  if (a.length === b.length) {
    const areNumbers = (index: number) => [a, b].every((words) => withoutNumbers(words[index] ?? "") === NUMBER);
    merged = a.map((word, index) => (word === b[index] ? word : areNumbers(index) ? NUMBER : ANY));
  } else {
    const shared = (x: string[], y: string[]) =>
      x.slice(
        0,
        [...x, ANY + ANY].findIndex((word, i) => word !== y[i]),
      );
    const head = shared(a, b);
    const tail = shared(a.slice(head.length).reverse(), b.slice(head.length).reverse()).reverse();
    merged = [...head, ANY, ...tail];
  }
  const text = merged.join("").replace(/\ufdd0([^\p{L}\d]*\ufdd0)+/gu, ANY);
  return /\p{L}{2}/u.test(text) ? text : undefined;
}

function expression(text: string): string {
  const escaped = text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  return escapeUnseen(escaped).replaceAll(ANY, ".*").replaceAll(NUMBER, "[\\d.-]+");
}

/** Whether the text, with its wildcards, is `other` or, with `part`, is in it. */
export function covers(text: string, other: string, part = false): boolean {
  const source = expression(part ? partOf(text) : text);
  return new RegExp(part ? source : `^${source}$`, "s").test(other.replaceAll(ANY, "0"));
}

function shortened(text: string): string {
  return text.length > LONGEST ? text.slice(0, LONGEST).replace(/\s+\S*$|[\ud800-\udbff]$/, "") + ANY : text;
}

function partOf(text: string): string {
  return shortened(text).replace(/^[\s[(]*\ufdd0[\s\])\-:,]*|\s*\ufdd0\s*$/g, "");
}

export function isPlain(text: string): boolean {
  return !hasWildcard(shortened(text));
}

function regExpSource(pattern: string): string {
  // A wildcard may stand for several lines.
  return `/${pattern || ".*"}/${pattern.includes(".*") ? "s" : ""}`;
}

/** A string or a regular expression for the whole of a value. */
export function wholeSource(text: string): string {
  if (isPlain(text)) return quote(text);
  const short = shortened(text);
  const inner = expression(short.replace(/^\ufdd0|\ufdd0$/g, ""));
  return regExpSource(`${short.startsWith(ANY) ? "" : "^"}${inner}${short.endsWith(ANY) ? "" : "$"}`);
}

/** The same for a part of a value. */
export function partSource(text: string): string {
  const part = partOf(text);
  return hasWildcard(part) ? regExpSource(expression(part)) : quote(part);
}

/** The same where Playwright compares values, and takes no regular expression. */
export function matcherSource(text: string): string {
  return isPlain(text) ? quote(text) : `expect.stringMatching(${wholeSource(text)})`;
}

/** For a comment. */
export function readable(text: string): string {
  return text.replaceAll(ANY, "…");
}
