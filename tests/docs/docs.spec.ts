import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "@playwright/test";
import { reference } from "../../scripts/reference.js";
import { ROOT, scratch, writeFiles } from "../support/apps.ts";

const inDocs = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", "examples/kitchen-sink/README.md", ...inDocs.map((name) => `docs/${name}`)];
const SOURCES = ["driver", "src"].flatMap((top) =>
  readdirSync(join(ROOT, top), { recursive: true }).flatMap((name) => (name.endsWith(".ts") ? join(top, name) : [])),
);
const read = (page) => readFileSync(join(ROOT, page), "utf8");

/** What an example may use without importing it. */
const GIVEN = `declare const app: import("electrobun-driver").App;
declare const page: import("playwright-core").Page;
declare const electrobun: typeof import("electrobun-driver").electrobun;
${["test", "expect", "automate"].map((name) => `declare const ${name}: typeof import("electrobun-driver/test").${name};`).join("\n")}`;

test("the examples in the manual type-check", () => {
  const examples = { "examples/wrong.ts": "await app.menu.clack(); export {};" };
  for (const page of PAGES) {
    for (const { 1: code, index, input } of read(page).matchAll(/^```ts\n(.*?)^```/gms)) {
      const line = input.slice(0, index).split("\n").length;
      examples[`examples/${page.replaceAll("/", "-")}-${line}.ts`] = `${code}\nexport {};`;
    }
  }
  const folder = scratch();
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "esnext",
    module: "preserve",
    types: ["node", "bun"],
  };
  writeFiles(folder, { ...examples, "given.d.ts": GIVEN, "tsconfig.json": JSON.stringify({ compilerOptions }) });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  const { stdout } = spawnSync("npx tsc --pretty false", { cwd: folder, shell: true, encoding: "utf8" });
  // Electrobun ships its SDK as source, which has errors of its own under these options.
  const errors = stdout.split("\n").filter((line) => /^(examples|given)/.test(line));
  expect(errors).toEqual([expect.stringMatching(/^examples.wrong\.ts.*'clack'/)]);
  expect(Object.keys(examples).length).toBeGreaterThan(20);
});

test("every link in the manual leads somewhere, and the README lists every page", () => {
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(join(ROOT, target))) return `${page}: ${link}`;
      const headings = anchor ? read(target).match(/(?<=^#+ ).*/gm) : [];
      const anchors = headings.map((text) =>
        text
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
      return !anchor || anchors.includes(anchor) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
  expect(inDocs.filter((name) => !read("README.md").includes(`(docs/${name})`))).toEqual([]);
});

test('the reference is what "npm run docs" writes from the source', async () => {
  expect(read("docs/api.md")).toBe(await reference());
});

test("the reference has each environment variable that the source reads", () => {
  const reads = /(?<=env\.|_VARIABLE = ")ELECTROBUN_\w+|ELECTROBUN_\w+(?=[\w, ]*\} = process\.env)/g;
  const names = new Set(SOURCES.flatMap((file) => read(file).match(reads) ?? []));
  // These go from the command to its own workers.
  const own = /^ELECTROBUN_DRIVER_(RUN|PLAN|WATCH|COVERAGE)$/;
  expect(names).toContain("ELECTROBUN_DRIVER_CACHE");
  expect([...names].filter((name) => !own.test(name) && !read("docs/api.md").includes(`\`${name}\``))).toEqual([]);
});

test("each message that the troubleshooting page explains is one that the source has", () => {
  const source = [...SOURCES, "bin/needs-import.cjs"].map(read).join("\n");
  const cells = read("docs/troubleshooting.md").match(/(?<=^\| )`.*?(?= \|)/gm);
  const messages = cells.flatMap((cell) => cell.slice(1, -1).split("`, `"));
  expect(messages.filter((message) => !source.includes(message))).toEqual([]);
});
