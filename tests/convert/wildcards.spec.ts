import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { generalize, merge, partSource, wholeSource } from "../../dist/src/tools/convert/wildcards.js";

const evaluate = (source: string): string | RegExp => new Function(`return ${source}`)();

for (const [text, source] of [
  ["[3:24:11 PM] Created", "/^\\[.*\\] Created$/s"],
  ["Due 2026-12-21T15:00:00.000Z", "/^Due /"],
  ["Due Mon, Dec 21, 2026.", "/^Due .*\\.$/s"],
  ["Took 12.5 ms", "/^Took .* ms$/s"],
  ["At http://localhost:4567/a", "/^At http:\\/\\/localhost:.*\\/a$/s"],
  ["Saved /home/me/.config/app/a.txt", "/^Saved .*a\\.txt$/s"],
  ["Version 1.18.1 is 640 × 480", '"Version 1.18.1 is 640 × 480"'],
]) {
  test(`${text} is expected as ${source}`, () => {
    expect(wholeSource(generalize(text, ["/home/me"]))).toBe(source);
  });
}

test("two texts with no word in common give no assertion", () => {
  expect(merge("heads", "tails")).toBeUndefined();
  expect(merge("17", "18")).toBeUndefined();
});

test("the source for two texts matches both", () => {
  const piece = fc.constantFrom(
    "ab",
    "cd",
    " ",
    "1",
    "-2.5",
    "/",
    "\\",
    "$",
    ".*",
    "(",
    "[",
    '"',
    "é",
    "😀",
    "\n",
    "\u2028",
  );
  const text = fc.array(piece, { maxLength: 70 }).map((pieces) => pieces.join(""));
  const check = (shared: string, a: string, b: string) => {
    const texts = [shared + a, shared + b];
    const merged = merge(...texts);
    if (merged === undefined) return;
    const [whole, part] = [wholeSource(merged), partSource(merged)].map(evaluate);
    for (const one of texts) {
      expect(typeof whole === "string" ? one === whole : whole.test(one)).toBe(true);
      expect(typeof part === "string" ? one.includes(part) : part.test(one)).toBe(true);
    }
  };
  fc.assert(fc.property(text, text, text, check), { seed: 6, numRuns: 500 });
});
