import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { PNG } from "pngjs";
import { isAlive } from "../../dist/driver/host/kill.js";
import { fitted } from "../../dist/src/tools/mcp/picture.js";
import { HOSTILE, SAMPLE } from "../debugger/sample.ts";
import { copyOfPlaygrounds } from "../debugger/support.ts";
import { makeApp, ONE_WINDOW, scratch, writeFiles } from "../support/apps.ts";
import { test } from "./support.ts";

test.describe.configure({ timeout: 180_000 });

test("a client takes a playground through a dialog and a tag to a spec that passes", async ({ connect }) => {
  const folder = copyOfPlaygrounds();
  const agent = await connect(scratch(), ["--config", folder]);
  expect(await agent.call("launch")).toContain('Window "Playgrounds" [ref=w1]');
  expect(await agent.click('button "Message box')).toContain('New: Window "Message box"');
  expect(await agent.click("Delete draft")).toMatch(/Open dialog: message box .*for good\?".*"Delete", "Keep"/);
  expect(await agent.refusal("click", { ref: agent.ref("Delete draft") })).toContain("for good?");
  expect(await agent.call("answer_dialog", { button: "Delete" })).toMatch(/gone .*Not saved yet[\s\S]*new .*Deleted/);
  await agent.call("assert", { ref: agent.ref("Deleted"), text: "Deleted" });

  await agent.click('button "Webview tag');
  await agent.call("wait_for", { text: "Inside the tag" });
  expect(agent.seen).toMatch(/Tag in w\d+ \[ref=w\d+\] views:\/\/webview-tag\/guest.html/);
  await agent.click('button "Wave"');
  await agent.call("wait_for", { text: "Wave 1" });
  await agent.call("assert", { ref: agent.ref('Window "Webview tag"') });
  expect(await agent.call("log", { kind: "rpc" })).toContain("request confirmDelete");

  expect(await agent.call("save_spec", { name: "../Deletes and waves" })).toContain("It passed on a fresh app.");
  const spec = readFileSync(join(folder, "e2e/deletes-and-waves.spec.ts"), "utf8");
  for (const part of ['failOn: "all"', 'dialog.accept("Delete")', "app.webview(", "toMatchBaseline"])
    expect(spec).toContain(part);
});

test("a client uses forms, menus, trays and both kinds of dialog, and the app ends with it", async ({ connect }) => {
  const folder = makeApp({
    ...SAMPLE,
    "playwright.config.ts": 'console.log("not JSON"); export default { testDir: "e2e" };',
    "src/main/index.html": `${SAMPLE["src/main/index.html"]}
      <button onclick="if (confirm('Sure?')) said.textContent += prompt('Who?') + ';'">Question</button>
      <button onclick="throw new Error('broken')">Break</button>`,
  });
  const agent = await connect(folder);
  const first = await agent.call("launch");
  expect(first).toMatch(/Application menu.*\n {2}File\n {4}Ask[\s\S]*Tray "Status".*\n {2}Busy[\s\S]*"Welcome"/);
  const [before, inside, after] = first.split(/<\/?app-data-\w+>/);
  expect(inside).toContain(JSON.stringify(HOSTILE));
  expect(before + after).not.toContain("onerror");

  await agent.call("fill", { ref: agent.ref('textbox "Name"'), value: "Ada" });
  await agent.call("fill", { ref: agent.ref("checkbox"), value: true });
  await agent.call("fill", { ref: agent.ref("combobox"), value: "Large" });
  expect(await agent.call("press", { keys: "Enter", ref: agent.ref('textbox "Name"') })).toContain("Ada,true,Large;");
  expect(await agent.click('"Question"')).toContain(`the page's confirm "Sure?"`);
  expect(await agent.call("snapshot")).toContain('button "Question"');
  expect(await agent.call("answer_dialog")).toContain(`the page's prompt "Who?"`);
  expect(await agent.call("answer_dialog", { text: "Bo" })).toContain("Bo;");
  await agent.call("pick_menu", { path: "File > Ask" });
  expect(await agent.call("answer_dialog", { button: "Delete" })).toContain("Open dialog: file dialog");
  await agent.call("answer_dialog", { paths: ["/data/a.txt"] });
  expect(await agent.call("pick_menu", { path: "File > Pop" })).toContain("New: Context menu");
  await agent.call("pick_menu", { path: "Rename" });
  await agent.call("pick_menu", { path: "Busy", menu: /menu=(tray\d+)/.exec(first)[1] });
  await agent.call("wait_for", { text: "Ada,true,Large;Bo;/data/a.txt;rename;busy;" });
  await agent.click('"Break"');
  expect(await agent.call("log")).toMatch(/page-error.*broken/);
  const saved = await agent.call("save_spec", { name: "everything" });
  expect(saved).toMatch(/It passed[\s\S]*faults of these kinds: page-error/);

  const { image } = await agent.result("screenshot");
  expect(PNG.sync.read(Buffer.from(image.data, "base64"))).toMatchObject({ width: 480, height: 360 });
  const pid = Number(/Result: (\d+)/.exec(await agent.call("evaluate", { in: "main", code: "process.pid" }))[1]);
  expect(isAlive(pid)).toBe(true);
  // The client's own close() would follow this with signals.
  const server = agent.transport._process;
  server.stdin.end();
  expect(await once(server, "exit")).toEqual([0, null]);
  expect(isAlive(pid)).toBe(false);
});

test("a client hovers, drags, picks a page's file, presses a shortcut and writes the clipboard", async ({
  connect,
}) => {
  const folder = makeApp({
    "notes.txt": "from the file",
    "src/bun/index.ts": `${ONE_WINDOW}
      import { BrowserView, GlobalShortcut, Utils } from "electrobun/bun";
      GlobalShortcut.register("CommandOrControl+Shift+K", () =>
        BrowserView.getAll()[0].executeJavascript("say(" + JSON.stringify(Utils.clipboardReadText()) + ")"));`,
    "src/main/index.html": `<!doctype html><head></head><output id="said"></output>
      <script>const say = (text) => (said.textContent += text + ";");</script>
      <h1 onmouseenter="say('over')">Tip</h1>
      <h2 draggable="true" ondragstart="event.dataTransfer.setData('text/plain', 'card')">Card</h2>
      <h3 ondragover="event.preventDefault()" ondrop="say(event.dataTransfer.getData('text/plain'))">Done</h3>
      <input type="file" aria-label="Import" onchange="files[0].text().then(say)">`,
  });
  const agent = await connect(folder);
  expect(await agent.call("launch")).toContain("CommandOrControl+Shift+K");
  expect(await agent.call("hover", { ref: agent.ref('"Tip"') })).toContain("over;");
  expect(await agent.call("drag", { from: agent.ref('"Card"'), to: agent.ref('"Done"') })).toContain("card;");
  expect(await agent.click('"Import"')).toContain("file chooser");
  expect(await agent.refusal("answer_dialog", { paths: ["absent.txt"] })).toContain("absent.txt");
  await agent.call("answer_dialog", { paths: ["notes.txt"] });
  await agent.call("wait_for", { text: "from the file;" });
  await agent.call("write_clipboard", { text: "copied" });
  await agent.call("press", { keys: "CommandOrControl+Shift+K", global: true });
  await agent.call("wait_for", { text: "card;from the file;copied;" });
  expect(await agent.refusal("press", { keys: "Alt+F7", global: true })).toContain("Alt+F7");
  expect(await agent.call("save_spec", { name: "rest" })).toContain("It passed");
});

test("replies are bounded, edits are picked up, and a spec is neither misplaced nor misjudged", async ({ connect }) => {
  const rows = Array.from({ length: 700 }, (_, index) => `<button>Row ${index}</button>`).join("");
  const folder = makeApp({ "src/main/index.html": rows });
  const agent = await connect(folder);
  expect(await agent.refusal("snapshot")).toContain("Call launch");
  const first = await agent.call("launch");
  expect(first.length).toBeLessThan(17_000);
  expect(first).not.toContain("Row 699");
  expect(await agent.call("snapshot", { part: 2 })).toMatch(/Row 699[\s\S]*part 2 of 2/);
  expect(await agent.refusal("click", { ref: "w1e9999" })).toContain("No element has the ref w1e9999");
  expect(await agent.refusal("click", { ref: "#id" })).toContain("such as w1 or w1e5");

  writeFiles(folder, { "src/main/index.html": "<h1>Edited</h1>" });
  expect(await agent.call("launch")).toContain('heading "Edited"');
  await agent.call("evaluate", { code: "document.querySelector('h1').textContent = 'By a script'" });
  await agent.call("wait_for", { text: "By a script" });
  const outside = scratch();
  symlinkSync(outside, join(folder, "e2e"), "junction");
  expect(await agent.refusal("save_spec", { name: "a" })).toContain("outside the project");
  expect(readdirSync(outside)).toEqual([]);
  rmSync(join(folder, "e2e"));
  expect(await agent.refusal("save_spec", { name: "a" })).toMatch(/FAILED on a fresh app[\s\S]*toBeVisible/);
  expect(await agent.call("close_window", { ref: "w1" })).toMatch(/Gone: Window "Main"/);
});

test("a large picture is halved until it fits", async () => {
  const picture = new PNG({ width: 4100, height: 10 });
  picture.data.fill(200);
  const { png, said } = await fitted(PNG.sync.write(picture));
  expect(said).toBe("4100×10 pixels, shown at 1/4.");
  const { width, data } = PNG.sync.read(png);
  expect([width, ...new Set(data)]).toEqual([1025, 200]);
});
