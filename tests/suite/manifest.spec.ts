import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "@playwright/test";
import { cli } from "../support/apps.ts";
import { lineWith, makeSuite, PRELUDE } from "./support.ts";

const FILE = "feature-manifest.json";
const about = { title: "A title", category: "Main", description: "A description", interactive: false, apiSurface: [] };
const manifest = (cwd: string, ...args: string[]) => cli(["manifest", ...args], { cwd });

test("generate lists the tests by id under a format version, and runs no body", async () => {
  const folder = makeSuite(`${PRELUDE}
    import { writeFileSync } from "node:fs";
    export const allTests = ["b", "a"].map((id) => defineTest({ ...about, id, run: () => writeFileSync(process.env.RAN, "") }));`);
  const { code } = await cli(["manifest", "generate"], { cwd: folder, env: { RAN: join(folder, "ran") } });
  const tests = ["a", "b"].map((id) => ({ id, ...about }));
  expect([code, existsSync(join(folder, "ran"))]).toEqual([0, false]);
  expect(readFileSync(join(folder, FILE), "utf8")).toBe(`${JSON.stringify({ version: 1, tests }, null, 2)}\n`);
});

test("validate reports every problem at once with its file and line, through a BOM and CRLF", async () => {
  const entries = [
    { id: "changed", ...about, title: "An old title" },
    { id: "gone", ...about },
  ];
  const folder = makeSuite(
    `${PRELUDE}
    export const allTests = [
      defineTest({ ...about, id: "changed", apiSurface: [], run() {} }),
      defineTest({ ...about, id: "notKebab", apiSurface: ["Utils.openPath", "Trey"], run() {} }),
      defineTest({ ...about, id: "twice", category: undefined, run() {} }),
      defineTest({ ...about, id: "twice", uiSelectors: "#one" }),
      defineTest({ ...played, id: "lost", playgroundRoute: "mian/index.html", run: verified }),
    ];`,
    {
      [FILE]: `\uFEFF${JSON.stringify({ version: 1, tests: entries }, null, 2).replaceAll("\n", "\r\n")}`,
      "src/playgrounds/spare.html": "",
      "electrobun.config.ts": `export default { build: { copy: {
        "src/main/index.html": "views/main/index.html", "src/playgrounds/spare.html": "views/spare/index.html" } } };`,
    },
  );
  const { code, output } = await manifest(folder, "validate");
  const at = (file: string, text: string) => `${join(file)}:${lineWith(folder, file, text)}:`;
  const inSuite = (text: string) => at("src/tests/index.ts", text);
  expect(code).toBe(1);
  for (const line of [
    `${at(FILE, "An old title")} "changed" is stale: title is "An old title" here and "A title" in the suite.`,
    `${at(FILE, '"gone"')} "gone" is stale: the suite has no such test.`,
    `${inSuite("notKebab")} "notKebab" is missing from ${FILE}.`,
    `${inSuite("notKebab")} "notKebab" is not in kebab-case, which has a to z, digits and single hyphens: "not-kebab".`,
    `${inSuite("category: undefined")} "twice" lacks the required field category.`,
    `${inSuite("#one")} "twice" lacks the required field run.`,
    `${inSuite("#one")} "twice" needs a list of texts as its uiSelectors.`,
    `${inSuite("#one")} "twice" is a duplicate id.`,
    `${inSuite("mian")} "lost" has the playgroundRoute mian/index.html, which the build lacks. The nearest: main/index.html`,
    `${join("src/playgrounds/spare.html")}:1: No test has the playgroundRoute spare/index.html.`,
    "In part: Utils (1 of ",
    '"Trey" is not in this Electrobun. The nearest: Tray',
  ]) {
    expect.soft(output).toContain(line);
  }
});

test("validate --live finds the selectors that match nothing or cannot be read", async () => {
  const uiSelectors = ["#press", "#absent", "##"];
  const folder = makeSuite(`${PRELUDE}
    export const allTests = [defineTest({ ...played, id: "page", uiSelectors: ${JSON.stringify(uiSelectors)}, run: verified })];`);
  const entry = { id: "page", ...about, interactive: true, playgroundRoute: "main/index.html", uiSelectors };
  writeFileSync(join(folder, FILE), JSON.stringify({ version: 1, tests: [entry] }));
  const { code, output } = await manifest(folder, "validate", "--live");
  expect(code).toBe(1);
  expect(output).toMatch(/#absent matches nothing.*\n.*## cannot be used.*\n\n2 problems/);
});

test("generate leaves alone a manifest that is broken or from a newer driver", async () => {
  const folder = makeSuite("export const allTests = [];");
  for (const [text, code, message] of [
    ['{\n"version": 1,\n<<<<<<< HEAD', 1, `${FILE}:3: This is not JSON`],
    ['{ "version": 2 }', 2, "format version 2"],
  ] as const) {
    writeFileSync(join(folder, FILE), text);
    expect(await manifest(folder, "generate")).toEqual({ code, output: expect.stringContaining(message) });
    expect(readFileSync(join(folder, FILE), "utf8")).toBe(text);
  }
});

test("the playgrounds' manifest is valid", async () => {
  const { code, output } = await manifest(fileURLToPath(new URL("../../playgrounds", import.meta.url)), "validate");
  expect([code, output]).toEqual([0, expect.stringContaining("is valid, with 21 tests")]);
});
