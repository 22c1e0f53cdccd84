import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { StandIn } from "../../dist/driver/playwright/stand-ins.js";
import { comment, literal } from "../../dist/src/tools/drive/script/literal.js";
import { locatorSource } from "../../dist/src/tools/drive/script/locator.js";

const SPECIAL = ['"', "'", "`", "\\", "\n", "\r", "\u2028", "\u202e", "\x1b", "\ud800", "*/", "${", "a", " "];
const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(...SPECIAL) }));
const run = (source: string, page?: object) => new Function("page", `return ${source}`)(page);

test("any text comes back from its source, which is one visible line", () => {
  fc.assert(
    fc.property(text, (value) => {
      const source = literal({ title: value, paths: [value] });
      expect(run(source)).toEqual({ title: value, paths: [value] });
      expect(source).not.toMatch(/[\p{Cc}\u2028\u202e]/u);
    }),
  );
});

test("any text in a comment stays in it", () => {
  fc.assert(fc.property(text, (value) => run(`(\n${comment(`${value}\nthrow`).join("\n")}\n1)`) === 1));
});

test("any name in a locator stays a string", async () => {
  const page = await new StandIn().page();
  const sourceOf = (value: string) => `page.${locatorSource(page.getByText(value).describe("Other"))}`;
  fc.assert(fc.property(text, (value) => run(sourceOf(value), { getByText: (name: string) => name }) === value));
  const button = page.getByRole("button", { name: "It's" }).filter({ hasText: /'[/]"/ });
  expect(locatorSource(button)).toBe(`getByRole("button", { name: "It's" }).filter({ hasText: /'[/]"/ })`);
});

test("a selector that Playwright cannot parse is not taken for code", async () => {
  const page = await new StandIn().page();
  expect(locatorSource(page.locator('process.exit() >> >> "'))).toBe('locator("process.exit() >> >> \\"")');
});
