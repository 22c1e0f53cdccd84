import { PNG } from "pngjs";
import { generationOf } from "../support/lab.ts";
import { expect, needsRealBuild, test } from "./support.ts";

needsRealBuild();

/** Returns the function that takes the trusted events of these types that the page has had. */
async function record(page, ...types: string[]) {
  await page.evaluate((types) => {
    window.had = [];
    for (const type of types)
      addEventListener(type, (event) => event.isTrusted && had.push(`${type} ${event.key ?? event.detail}`));
  }, types);
  return () => page.evaluate(() => had.splice(0));
}

const add = (page, html: string) => page.evaluate((html) => document.body.insertAdjacentHTML("beforeend", html), html);

test("the mouse gives trusted events, hovers, selects and scrolls", async ({ page }) => {
  await add(page, `<p style="height: 2000px"><span>some words</span></p>`);
  const had = await record(page, "click", "dblclick");
  const words = page.getByText("some words");
  await words.hover();
  expect(await words.evaluate((element) => element.matches(":hover"))).toBe(true);
  await words.click();
  await words.click();
  expect(await had()).toEqual(["click 1", "click 1"]);
  await words.dblclick({ position: { x: 5, y: 5 } });
  expect(await had()).toEqual(["click 1", "click 2", "dblclick 2"]);
  expect(await page.evaluate(() => String(getSelection()).trim())).toBe("some");

  const { x, y, width } = await words.boundingBox();
  await page.mouse.move(x + width + 5, y + 5);
  await page.mouse.down();
  await page.mouse.move(x + 1, y + 5, { steps: 3 });
  await page.mouse.up();
  expect(await page.evaluate(() => String(getSelection()).trim())).toBe("some words");
  await expect.poll(() => page.mouse.wheel(0, 240).then(() => page.evaluate(() => scrollY))).toBeGreaterThan(50);
  await expect(page.mouse.click(900, 10)).rejects.toThrow('is outside the window "Lab"');
});

test("keys are typed into the page that is asked, also a tag's and another window's", async ({ app, page, addTag }) => {
  const { guest } = await addTag();
  await app.evaluate(() => lab.open({ title: "Lab" }));
  const other = await app.window({ url: /one/ });
  for (const each of [page, guest, other]) await add(each, `<input style="position: fixed; top: 60px; left: 0">`);
  for (const each of [guest, page, other]) await each.locator("input").pressSequentially("Ab !é");
  await guest.keyboard.press("Backspace");
  expect(await guest.locator("input").inputValue()).toBe("Ab !");
  for (const each of [page, other]) expect(await each.locator("input").inputValue()).toBe("Ab !é");
  const had = await record(page, "keydown");
  await page.keyboard.press("Shift+ArrowLeft");
  expect(await had()).toEqual(["keydown Shift", "keydown ArrowLeft"]);
});

test("a click on what a tag covers lands in the tag, and passes one that lets it through", async ({
  app,
  page,
  addTag,
}) => {
  const { tag, guest } = await addTag();
  const [host, inner] = [await record(page, "click"), await record(guest, "click")];
  await page.mouse.click(120, 150);
  expect([await host(), await inner()]).toEqual([[], ["click 1"]]);
  test.skip(
    app.info.picturesAs === "webkitgtk" && generationOf(app) === 2,
    "Other runtime: with WebKitGTK, the wrapper of a 2.x tag swallows the click that the tag lets through.",
  );
  await tag.evaluate((element) => element.togglePassthrough(true));
  await page.mouse.click(100, 150);
  expect([await host(), await inner()]).toEqual([["click 1"], []]);
});

test("a click on a disabled button, and one that leaves the page, come back with no fault", async ({ app, page }) => {
  await add(page, `<button onclick="this.textContent = 'pressed'" disabled>Off</button>`);
  await page.getByRole("button").click({ force: true });
  await page.getByRole("link").click();
  await expect(page).toHaveURL(/one\.html/);
  expect(app.faults()).toEqual([]);
});

test("a drag region moves its window", async ({ app, page }) => {
  await app.browserWindow(page).drag(page.getByText("Title bar"), { x: 60, y: 40 });
  await expect(page).toHaveWindowFrame({ x: 160, y: 140 });
  await page.getByRole("link").click();
  await expect(page).toHaveURL(/one\.html/);
});

test("a window that stays on top keeps a click from the one under it", async ({ app, page }) => {
  const id = await app.evaluate(() => lab.open({ title: "Top" }));
  await (await app.window({ title: "Top" })).mouse.move(20, 20);
  await app.evaluate(({ BrowserWindow }, id) => BrowserWindow.getById(id).setAlwaysOnTop(true), id);
  app.setDefaultTimeout(2000);
  await expect(page.mouse.click(10, 10)).rejects.toThrow('The window "Top" stays on top of "Lab"');
});

test("a picture is the screen's, with its tags, also under another window", async ({ app, page, addTag }) => {
  const { guest } = await addTag();
  await page.evaluate(() => Object.assign(document.documentElement.style, { background: "white" }));
  await app.evaluate(() => lab.open({ title: "Cover" }));
  await app.window({ title: "Cover" });
  for (const [colour, hex] of [
    ["red", "ff0000ff"],
    ["blue", "0000ffff"],
  ]) {
    await guest.evaluate((colour) => Object.assign(document.documentElement.style, { background: colour }), colour);
    const { data, width, height } = PNG.sync.read(
      await app.screenshot(page, { path: test.info().outputPath("a.png") }),
    );
    const at = (x, y) => data.toString("hex", 4 * (y * width + x), 4 * (y * width + x + 1));
    expect([width, height, at(150, 106), at(300, 300)]).toEqual([500, 400, hex, "ffffffff"]);
  }
});
