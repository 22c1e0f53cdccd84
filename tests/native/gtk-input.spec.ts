// WebKitGTK's own input, on a real build.
import { execFileSync } from "node:child_process";
import { AxeBuilder } from "@axe-core/playwright";
import { expect, test } from "../support/lab.ts";

test.skip(process.env.ELECTROBUN_RUNTIME !== "native", "Needs upstream: a build of Electrobun.");
test.skip(process.env.ELECTROBUN_CONNECT === "bridge", "Other runtime: the bridge makes its input in the page.");

const show = (page, innerHTML: string) => page.evaluate((it) => void Object.assign(document.body, it), { innerHTML });

/** Returns the function that takes the events of these types that the page has had. One that is not trusted says so. */
async function record(page, ...types: string[]) {
  await page.evaluate((types) => {
    window.had = [];
    const note = ({ type, key, detail, isTrusted }) => had.push(`${type} ${isTrusted ? (key ?? detail) : "made up"}`);
    for (const type of types) addEventListener(type, note, true);
  }, types);
  return () => page.evaluate(() => had.splice(0));
}

test("a library can open a blank page, which is no window of the app's", async ({ app, page }) => {
  const blank = await page.context().newPage();
  await blank.setContent("<input>");
  await blank.getByRole("textbox").pressSequentially("ok");
  await expect(blank.getByRole("textbox")).toHaveValue("ok");
  await expect(app).toHaveWindowCount(1);
  await blank.close();
  await show(page, "<img src='data:,'>");
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id }) => id)).toContain("image-alt");
  await expect(app).toHaveWindowCount(1);
});

test.describe("on WebKitGTK", () => {
  test.beforeEach(({ app }) => test.skip(app.info.picturesAs !== "webkitgtk", "Other runtime: this is WebKitGTK's."));

  test("the mouse gives trusted events, counts clicks, hovers, selects and scrolls", async ({ page }) => {
    await show(page, `<p style="height: 2000px"><span>some words</span></p>`);
    const had = await record(page, "click", "dblclick");
    const words = page.getByText("some words");
    await words.click();
    await words.click();
    expect(await had()).toEqual(["click 1", "click 1"]);
    expect(await words.evaluate((element) => element.matches(":hover"))).toBe(true);
    await words.dblclick({ position: { x: 5, y: 5 }, delay: 450 });
    expect(await had()).toEqual(["click 1", "click 2", "dblclick 2"]);
    expect(await page.evaluate(() => String(getSelection()).trim())).toBe("some");
    await page.evaluate(() => addEventListener("wheel", ({ deltaY }) => had.push(deltaY), { passive: false }));
    await page.mouse.wheel(0, 130);
    await expect.poll(() => page.evaluate(() => scrollY)).toBe(130);
    expect(await had()).toEqual([130]);
  });

  test("each page has the focus and its own keys: a tag's, and a covered or hidden window's", async ({
    app,
    page,
    addTag,
    seen,
  }) => {
    const { guest } = await addTag();
    await app.evaluate(() => lab.open({ title: "Hidden", hidden: true }));
    await app.evaluate(() => lab.open({ title: "Cover" }));
    const pages = [page, guest, await app.window({ title: "Hidden" }), await app.window({ title: "Cover" })];
    const field = `<input style="position: fixed; top: 60px; left: 0">`;
    for (const each of pages) await each.evaluate((html) => document.body.insertAdjacentHTML("beforeend", html), field);
    await expect.poll(() => seen("blur")).not.toEqual([]);
    for (const each of pages) await each.locator("input").click({ force: true });
    for (const [index, each] of pages.entries()) {
      // The page leaves F2 alone, so WebKit hands it on.
      await each.keyboard.press("F2");
      await each.keyboard.type(`A${index} !é`);
    }
    for (const [index, each] of pages.entries()) {
      await expect(each.locator("input")).toHaveValue(`A${index} !é`);
      await expect(each.locator("input")).toBeFocused();
    }
  });

  test("a drag drops, also in a covered window, and Escape ends one", async ({ app, page }) => {
    await app.evaluate(() => lab.open({ title: "Cover" }));
    await app.window({ title: "Cover" });
    await show(
      page,
      `<p draggable="true" ondragstart="event.dataTransfer.setData('text/plain', 'Milk')">Card</p>
      <div style="height: 80px" ondragover="return false" ondrop="this.append(event.dataTransfer.getData('text')); return false">`,
    );
    const [card, column] = [page.getByText("Card"), page.locator("div")];
    const had = await record(page, "drop", "dragend");
    await card.dragTo(column);
    expect(await had()).toEqual(["drop 0", "dragend 0"]);
    await card.hover();
    await page.mouse.down();
    await column.hover();
    await page.keyboard.press("Escape");
    await page.mouse.up();
    expect(await had()).toEqual(["dragend 0"]);
    await card.dragTo(column);
    await expect(column).toHaveText("MilkMilk");

    await had();
    await card.evaluate((element) => element.removeAttribute("ondragstart"));
    await card.dragTo(column);
    expect(await had()).toEqual(["dragend 0"]);
    expect(app.notes().join()).toContain("A drag had no data");
  });

  test("no menu of the system keeps later input from the page", async ({ app, page }) => {
    const output = [];
    app.on("console", (line) => output.push(line.text()));
    await show(page, "<select><option>a<option>b</select><input id=text><input id=day type=date>");
    const had = await record(page, "contextmenu");
    await page.locator("#text").click({ button: "right" });
    expect(await had()).toHaveLength(1);
    await page.locator("select").click();
    await page.keyboard.press("ArrowDown");
    await expect(page.locator("select")).toHaveValue("b");
    await page.locator("#day").click();
    await page.locator("#text").click();
    await page.keyboard.type("on");
    await expect(page.locator("#text")).toHaveValue("on");
    expect(output.join()).not.toContain("CRITICAL");
  });

  test("a click waits for the dialog that it opens, and not for the app's thread", async ({ app, page }) => {
    await show(page, `<button onclick="textContent = confirm()">Ask</button>`);
    const opened = app.waitForEvent("dialog");
    await app.evaluate(({ Utils }) => void setTimeout(() => Utils.showMessageBox({ message: "Busy" })));
    const box = await opened;
    const order = [];
    page.once("dialog", async (dialog) => {
      await page.waitForTimeout(300);
      order.push("answered");
      await dialog.accept();
    });
    await page.getByRole("button").click({ force: true });
    expect([...order, await page.getByRole("button").textContent()]).toEqual(["answered", "true"]);
    await box.dismiss();
  });

  test("a viewport can shrink, and a frame can be sent to another document", async ({ page, site }) => {
    await page.setViewportSize({ width: 300, height: 200 });
    expect(await page.evaluate(() => [innerWidth, innerHeight])).toEqual([300, 200]);
    await page.goto(site);
    const attached = page.waitForEvent("frameattached");
    await show(page, `<iframe src="/first"></iframe>`);
    const frame = await attached;
    await expect(frame.getByRole("heading")).toHaveText("/first");
    expect((await frame.goto(`${site}/second`)).status()).toBe(200);
    expect(await frame.evaluate(() => [document.readyState, location.pathname])).toEqual(["complete", "/second"]);
    await frame.setContent("<h1>Third</h1>");
    await frame.waitForLoadState();
    await expect(frame.getByRole("heading")).toHaveText("Third");
  });

  test("a move in steps loses none of them", async ({ page }) => {
    await page.mouse.move(0, 0);
    await page.evaluate("window.moves = []; onmousemove = ({ clientX }) => moves.push(clientX)");
    await page.mouse.move(128, 64, { steps: 64 });
    expect(await page.evaluate("moves")).toEqual(Array.from({ length: 64 }, (_, index) => 2 * index + 2));
  });

  test("an event that the engine lacks is refused by its name", async ({ page }) => {
    await expect(page.dispatchEvent("body", "devicemotion")).rejects.toThrow(/"devicemotion".*has no such event/);
  });

  test("the display's pointer stays where it is", async ({ app, page }) => {
    const pointer = () => app.evaluate(({ Screen }) => Screen.getCursorScreenPoint());
    const before = await pointer();
    await page.getByRole("textbox").click();
    expect(await pointer()).toEqual(before);
  });

  test("an app that asks for its DevTools stays drivable, with a note", async ({ app, page }) => {
    await app.evaluate(() => lab.window.webview.openDevTools());
    await page.getByRole("link").click();
    await expect(page).toHaveURL(/one\.html/);
    expect(app.notes().join()).toContain("asked for its DevTools");
  });

  test("a renderer that dies is a crash at once", async ({ app, page }) => {
    const below = (pid) =>
      execFileSync("ps", ["-eo", "ppid=,pid=,comm="], { encoding: "utf8" })
        .split("\n")
        .map((row) => row.trim().split(/\s+/))
        .flatMap(([parent, ...row]) => (parent === String(pid) ? [row, ...below(row[0])] : []));
    const crashed = page.waitForEvent("crash");
    for (const [pid, name] of below(app.process().pid))
      if (name.startsWith("WebKitWeb")) process.kill(Number(pid), "SIGKILL");
    await crashed;
    await expect(page.mouse.click(1, 1)).rejects.toThrow(/crashed/);
    expect(app.takeErrors().map(({ message }) => message)).toEqual([expect.stringContaining("crashed")]);
  });
});
