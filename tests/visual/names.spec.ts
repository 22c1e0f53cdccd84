import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { baselineStem } from "../../dist/src/visual/baseline-file.js";

test("a plain name is its file's name, with or without .png", () => {
  expect(["saved", "saved.png", "editor/v1.2_dark-mode"].map(baselineStem)).toEqual([
    "saved",
    "saved",
    "editor/v1.2_dark-mode",
  ]);
});

test("any other name stays readable and gets a digest", () => {
  expect(baselineStem("Café: Dark Mode")).toMatch(/^cafe-dark-mode~[\da-f]{12}$/);
});

for (const name of ["", "..", "../up", "a/../../up", "/etc/passwd", "a//b", "a/", "..\\up", "C:/x", ".png"]) {
  test(`the name ${JSON.stringify(name)} is refused`, () => {
    expect(() => baselineStem(name)).toThrow("cannot name a baseline");
  });
}

test("different names get different files on every disk, all inside the folder", () => {
  const pieces = [
    "a",
    "A",
    "é",
    "e\u0301",
    " ",
    ".",
    "-",
    "~",
    "/",
    ":",
    "con",
    "😀",
    "\ud800",
    "\ud801",
    "\0",
    "x".repeat(300),
  ];
  const name = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }).map((parts) => parts.join(""));
  const names = new Set(fc.sample(name, { seed: 3, numRuns: 5000 }));
  const stems = [...names].filter((name) => !/(^|\/)\.{0,2}(\/|$)|^.:\//.test(name)).map(baselineStem);
  expect(stems.length).toBeGreaterThan(1000);
  expect(new Set(stems).size).toBe(stems.length);
  // Small ASCII letters leave a disk nothing to fold or normalise, and Windows nothing to trim or reserve.
  const parts = stems.flatMap((stem) => stem.split("/"));
  expect(parts.filter((part) => !/^(?!\.|con(\.|$))[a-z\d._~-]{1,80}(?<!\.)$/.test(part))).toEqual([]);
});
