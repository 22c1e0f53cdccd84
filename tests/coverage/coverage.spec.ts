import { appendFileSync, cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { cli, makeApp } from "../support/apps.ts";

const MAIN = `import { BrowserView, BrowserWindow } from "electrobun/bun";
const requests = {
  save(text: string): number {
    return text.length;
  },
  never(): void {
    console.log("never");
  },
  close() {
    window.close();
  },
};
const window = new BrowserWindow({ url: "views://main/index.html", rpc: BrowserView.defineRPC({ handlers: { requests } }) });`;

const VIEW = `import { Electroview } from "electrobun/view";
const { rpc } = new Electroview({ rpc: Electroview.defineRPC({ handlers: {} }) });
document.getElementById("save")!.onclick = async () => {
  document.title = String(await rpc.request.save("four"));
};
document.getElementById("close")!.onclick = () => {
  void rpc.request.close();
};`;

const PAGE = `<head><meta http-equiv="Content-Security-Policy" content="script-src views:"></head>
<button id="save">Save</button><button id="close">Close</button>
<script src="index.js"></script><script src="plain.js"></script><script src="built.js"></script>`;

const SPEC = `import { expect, test } from "electrobun-driver/test";
test.describe.configure({ mode: "parallel" });
test("saves before a reload", async ({ page }) => {
  await page.getByText("Save").click();
  await expect(page).toHaveTitle("4");
  await page.reload();
});
test("closes the window", async ({ app, page }) => {
  await page.getByText("Close").click({ noWaitAfter: true }).catch(() => {});
  await app.exited();
});`;

/** A minifier's output for two statements, on lines 1 and 3 of its source. */
const BUILT = `self.a=1;self.b=2;\n//# sourceMappingURL=built.js.map`;
const MAP = { version: 3, sources: ["../../front/source.ts"], names: [], mappings: "AAAA,SAEA,SAAA" };

/** How often each line of each file ran. */
function linesOf(app) {
  const records = readFileSync(join(app, "coverage", "lcov.info"), "utf8")
    .split("end_of_record")
    .slice(0, -1);
  const lines = (record) =>
    Object.fromEntries([...record.matchAll(/^DA:(\d+),(\d+)/gm)].map(([, line, count]) => [line, Number(count)]));
  return Object.fromEntries(
    records.map((record) => [/^SF:(.*)/m.exec(record)[1].replaceAll("\\", "/"), lines(record)]),
  );
}

test("coverage counts the main process and the views in their source, over workers and shards", async () => {
  test.slow();
  const app = makeApp({
    "src/bun/index.ts": MAIN,
    "src/main/index.ts": VIEW,
    "src/main/index.html": PAGE,
    "src/main/plain.js": "function unused() {\n  return 1;\n}\nself.loaded = true;",
    "src/main/built.js": BUILT,
    "src/main/built.js.map": JSON.stringify(MAP),
    "src/main/vendor.js": `self.x = "${"x".repeat(3000)}";`,
    "front/source.ts": "self.a = 1;\n\nself.b = 2;\n",
    "e2e/app.spec.ts": SPEC,
  });
  const run = (...args) => cli(args, { cwd: app });
  const whole = await run("test", "--coverage", "--workers=2");
  expect(whole.output).toContain("2 passed");
  expect(whole.output).toMatch(/Coverage leaves out src.main.vendor.js, which has no source map/);
  const expected = {
    "src/bun/index.ts": { 2: 2, 4: 1, 7: 0, 10: 1, 13: 2 },
    "src/main/index.ts": { 2: 3, 3: 3, 4: 1, 6: 3, 7: 1 },
    "src/main/plain.js": { 2: 0, 4: 3 },
    "front/source.ts": { 1: 3, 3: 3 },
  };
  expect(linesOf(app)).toEqual(expected);
  expect(existsSync(join(app, "coverage", "lcov-report", "index.html"))).toBe(true);

  expect((await run("test", "--coverage", "--shard=1/2")).output).toContain("The report lacks these shards: 2/2.");
  cpSync(join(app, "coverage"), join(app, "downloaded"), { recursive: true });
  rmSync(join(app, "coverage"), { recursive: true });
  await run("test", "--coverage", "--shard", "2/2");
  expect(await run("coverage", "coverage", "downloaded")).toMatchObject({ code: 0 });
  expect(linesOf(app)).toEqual(expected);

  appendFileSync(join(app, "src/bun/index.ts"), "\nconsole.log(1);");
  expect(await run("coverage", "coverage", "downloaded")).toMatchObject({
    code: 1,
    output: expect.stringContaining("changed after they were counted: src/bun/index.ts"),
  });
  expect(await run("coverage", "e2e")).toMatchObject({
    code: 2,
    output: expect.stringContaining("e2e has no coverage"),
  });
});
