// The bridge's input. Each expectation is held against the renderer's own input too, so it is what an engine does.
import { expect } from "@playwright/test";
import { commandOf } from "../../dist/driver/pages/bridge/input/commands.js";
import { PATHS, testOn } from "./paths.ts";

/** Shows `html`, and returns what reads the events of these types since the last reading, as "type:id". */
async function show(page, html: string, types = "") {
  // After `setContent`, Chromium forgets between two events where its pointer is.
  await page.evaluate((html) => document.body.insertAdjacentHTML("beforeend", html), html);
  for (const script of await page.locator("body > script").allTextContents()) await page.evaluate(`${script}; 0`);
  await page.evaluate((types) => {
    window.heard = [];
    const hear = ({ type, target }) => target.id && window.heard.push(`${type}:${target.id}`);
    for (const type of types.split(" ")) document.addEventListener(type, hear, true);
  }, types);
  return () => page.evaluate(() => window.heard.splice(0).join(" "));
}

async function press(page, keys: string) {
  for (const key of keys.split(" ")) await page.keyboard.press(key);
}

const selected = (field) => field.evaluate((it) => it.value.slice(it.selectionStart, it.selectionEnd));
const WORD = process.platform === "darwin" ? "Alt" : "Control";

for (const [path, connect] of PATHS) {
  const test = testOn(connect);
  test.describe(`with ${path}`, () => {
    test.describe.configure({ mode: "default" });

    test("a click's events come in order, and enter each ancestor", async ({ page }) => {
      const types = "pointerover mouseenter pointerdown mousedown focus pointerup mouseup click dblclick";
      const heard = await show(page, `<div id="a"><button id="b">Go</button></div>`, types);
      await page.getByRole("button").dblclick();
      const click = "pointerup:b mouseup:b click:b";
      expect(await heard()).toBe(
        "pointerover:b mouseenter:a mouseenter:b " +
          `pointerdown:b mousedown:b focus:b ${click} pointerdown:b mousedown:b ${click} dblclick:b`,
      );
    });

    test("a click goes to what the press and the release share, and to nothing disabled", async ({ page }) => {
      const html = `<p id="p"><button id="keep">Keep</button> <button id="drop">Drop</button> <button id="off" disabled>Off</button>`;
      const heard = await show(page, html, "click");
      await page.locator("#keep").dragTo(page.locator("#drop"));
      await page.locator("#off").click({ force: true });
      expect(await heard()).toBe("click:p");
    });

    test("a cancelled press leaves the focus, and a cancelled pointerdown holds mousedown back", async ({ page }) => {
      const html = `<input><input id="a" onmousedown="return false"><input id="b" onpointerdown="return false">`;
      const heard = await show(page, html, "mousedown click");
      await page.locator("input").first().focus();
      await page.locator("#a").click();
      await expect(page.locator("input").first()).toBeFocused();
      await page.locator("#b").click();
      expect(await heard()).toBe("mousedown:a click:a click:b");
    });

    test("a captured pointer stays with its element", async ({ page }) => {
      const html = `<p id="grip" onpointerdown="this.setPointerCapture(event.pointerId)">Grip</p><p id="other">Other</p>`;
      const heard = await show(page, html, "gotpointercapture lostpointercapture pointerup");
      await page.locator("#grip").dragTo(page.locator("#other"));
      expect(await heard()).toBe("gotpointercapture:grip pointerup:grip lostpointercapture:grip");
    });

    test("events leave a shadow root, and find their target in a closed one", async ({ page }) => {
      const script = `host.attachShadow({ mode: "closed" }).innerHTML = '<p onclick="heard.push(this.textContent)">in</p>'`;
      const heard = await show(page, `<div id="host"></div><script>${script}</script>`, "click");
      await page.locator("#host").click();
      expect(await heard()).toBe("click:host in");
    });

    test("CSS follows the mouse and the focus, and no attribute changes", async ({ page }) => {
      const style = `.row button { display: none } .row:hover button { display: inline } input:focus { color: red }`;
      await show(page, `<style>${style}</style><p class="row">A <button>Delete</button></p><input>`);
      const html = await page.content();
      await page.locator(".row").hover();
      await page.getByRole("button").click();
      expect(await page.locator(".row").evaluate((row) => row.matches(":hover"))).toBe(true);
      expect(await page.content()).toBe(html);
      await page.locator("input").click();
      await expect(page.getByRole("button")).toBeHidden();
      await expect(page.locator("input")).toHaveCSS("color", "rgb(255, 0, 0)");
    });

    test("a press puts the caret in a field, and more presses or a drag select", async ({ page }) => {
      const style = "font: 20px monospace; padding: 0; border: 0";
      await show(
        page,
        `<textarea style="${style}" rows="3">one two\nthree four</textarea><br><span style="${style}">some words</span>`,
      );
      const [area, { x, y, width }] = [page.locator("textarea"), await page.locator("span").boundingBox()];
      const at = (column: number, row: number) => ({ position: { x: (column * width) / 10 + 1, y: row * 24 + 10 } });
      await area.click(at(2, 1));
      await page.keyboard.type("_");
      await expect(area).toHaveValue("one two\nth_ree four");
      await area.dblclick(at(5, 0));
      expect(await selected(area)).toBe("two");
      await area.click({ ...at(8, 1), clickCount: 3 });
      expect(await selected(area)).toBe("th_ree four");
      await page.mouse.move(x + 1, y + 10);
      await page.mouse.down();
      await page.mouse.move(x + width * 0.7, y + 10, { steps: 3 });
      await page.mouse.up();
      expect(await page.evaluate(() => String(getSelection()))).toBe("some wo");
    });

    test("keys edit as the system does, within a field's limits", async ({ page }) => {
      const heard = await show(
        page,
        `<input id="a" maxlength="9"><input id="b" readonly value="fixed">`,
        "beforeinput input",
      );
      await page.locator("#a").press("x");
      await press(page, "Backspace");
      expect(await heard()).toBe("beforeinput:a input:a beforeinput:a input:a");
      await page.keyboard.type("one two three");
      await expect(page.locator("#a")).toHaveValue("one two t");
      await press(page, `${WORD}+Backspace Backspace Shift+${WORD}+ArrowLeft`);
      expect(await selected(page.locator("#a"))).toBe("two");
      await press(page, "ControlOrMeta+x ControlOrMeta+a ArrowLeft ControlOrMeta+v");
      await expect(page.locator("#a")).toHaveValue("twoone ");
      await page.locator("#b").press("x");
      await page.keyboard.insertText("y");
      await expect(page.locator("#b")).toHaveValue("fixed");
    });

    test("a cancelled beforeinput changes nothing", async ({ page }) => {
      await show(
        page,
        `<p contenteditable id="p">a</p><script>p.addEventListener("beforeinput", (event) => event.preventDefault())</script>`,
      );
      await page.locator("p").click();
      await press(page, "b Backspace Enter");
      expect(await page.locator("p").innerHTML()).toBe("a");
    });

    test("Enter and Space press a control once", async ({ page }) => {
      const html = `<form id="form" onsubmit="return false"><input id="text"><input id="box" type="checkbox">
        <button id="button" type="button">B</button><a id="link" href="#there" onclick="return false">L</a></form>`;
      const heard = await show(page, html, "submit click change");
      await page.locator("#text").fill("a");
      await press(page, "Enter");
      await page.locator("#box").press("Space");
      await page.locator("#button").press("Space");
      await press(page, "Enter");
      await page.locator("#link").press("Enter");
      expect(await heard()).toBe("change:text submit:form click:box change:box click:button click:button click:link");
    });

    test("Tab follows tabindex, shadow roots and iframes, and passes over what takes no focus", async ({ page }) => {
      const html = `<input id="a"><input style="visibility: hidden"><input disabled><div inert><input></div><input tabindex="-1">
        <div id="host"></div><input type="radio" name="r"><input id="r" type="radio" name="r" checked>
        <iframe srcdoc="<input>"></iframe><input id="z"><input id="first" tabindex="1">
        <script>host.attachShadow({ mode: "open" }).innerHTML = "<input>"</script>`;
      const heard = await show(page, html, "focus");
      const inner = page.frameLocator("iframe").locator("input");
      await inner.waitFor();
      await page.locator("#first").focus();
      await press(page, "Tab Tab Tab Tab x Tab");
      expect(await heard()).toBe("focus:first focus:a focus:host focus:r focus:z");
      await expect(inner).toHaveValue("x");
      await press(page, "Shift+Tab");
      await expect(inner).toBeFocused();
    });

    test("arrows work radios, numbers, sliders and lists, and a press a slider and a list", async ({ page }) => {
      const html = `<input type="radio" name="r" checked><input id="radio" type="radio" name="r"><input type="number" value="1">
        <input type="range" step="10" style="width: 216px"><select size="3"><option>a<option>b<option>c</select>`;
      await show(page, html);
      await page.getByRole("radio").first().press("ArrowDown");
      await expect(page.locator("#radio")).toBeChecked();
      await page.getByRole("spinbutton").press("ArrowUp");
      await expect(page.getByRole("spinbutton")).toHaveValue("2");
      await page.getByRole("slider").click({ position: { x: 168, y: 8 } });
      await press(page, "ArrowLeft");
      await expect(page.getByRole("slider")).toHaveValue("70");
      await page.getByRole("listbox").focus();
      await press(page, "b ArrowDown");
      await expect(page.getByRole("listbox")).toHaveValue("c");
    });

    test("Escape closes a dialog, and a click beside it a popover", async ({ page }) => {
      await show(
        page,
        `<p>Beside</p><button popovertarget="tip">Tip</button><div id="tip" popover>Text</div><dialog><input></dialog>`,
      );
      await page.getByRole("button").click();
      await expect(page.locator("#tip")).toBeVisible();
      await page.getByText("Beside").click();
      await expect(page.locator("#tip")).toBeHidden();
      await page.locator("dialog").evaluate((dialog) => dialog.showModal());
      await press(page, "Escape");
      await expect(page.locator("dialog")).toBeHidden();
    });

    test("the wheel and PageDown scroll the pane, and not the page", async ({ page }) => {
      const html = `<div id="pane" style="height: 100px; overflow: auto"><p style="height: 2000px">Rows</div><p style="height: 3000px">`;
      await show(page, html);
      const top = () => page.locator("#pane").evaluate((pane) => pane.scrollTop);
      await page.locator("#pane").click();
      await page.mouse.wheel(0, 120);
      await expect.poll(top).toBe(120);
      await press(page, "PageDown");
      await expect.poll(top).toBeGreaterThan(180);
      expect(await page.evaluate(() => scrollY)).toBe(0);
    });

    test("a drag drops its data only where that is accepted", async ({ page }) => {
      const html = `<p id="card" draggable="true" ondragstart="event.dataTransfer.setData('text/plain', 'Milk')">Card</p>
        <p id="no">No</p><p id="yes" ondragover="return false" ondrop="this.append(event.dataTransfer.getData('text/plain')); return false">Got </p>`;
      const heard = await show(page, html, "dragstart drop dragend click");
      await page.locator("#card").dragTo(page.locator("#no"));
      await page.locator("#card").dragTo(page.locator("#yes"));
      await expect(page.locator("#yes")).toHaveText("Got Milk");
      expect(await heard()).toBe("dragstart:card dragend:card dragstart:card drop:yes dragend:card");
    });

    test("a click gets past a scrollbar that lies over its target, and a scroll goes on around an iframe", async ({
      page,
    }) => {
      const tab = `<button id="tab" style="flex: none; width: 90px; height: 28px">Tab</button>`;
      const heard = await show(
        page,
        `<div style="display: flex; width: 100px; overflow-x: scroll">${tab}<p style="flex: 0 0 200px; margin: 0"></div>
        <iframe style="display: block; margin-top: 3000px" srcdoc="<p>Far</p>"></iframe>`,
        "click",
      );
      await page.getByText("Tab").click();
      expect(await heard()).toBe("click:tab");
      expect(await page.getByText("Tab").boundingBox()).toMatchObject({ width: 90, height: 28 });
      await page.frameLocator("iframe").getByText("Far").scrollIntoViewIfNeeded();
      await expect(page.locator("iframe")).toBeInViewport();
    });

    test("an iframe that a script fills is a frame, and its parent can take its elements", async ({ page }) => {
      await page.evaluate(() => {
        const frame = Object.assign(document.createElement("iframe"), { src: 'javascript:""' });
        const { contentDocument } = document.body.appendChild(frame);
        contentDocument.write("<p>Written</p>");
        contentDocument.close();
      });
      const written = await page.frameLocator("iframe").getByText("Written").elementHandle();
      expect(await page.evaluate((node) => node.ownerDocument === frames[0].document, written)).toBe(true);
    });

    if (connect !== "bridge") return;

    test("a page that has its own Map takes a click", async ({ page }) => {
      const heard = await show(page, `<button id="go">Go</button><script>Map = 1</script>`, "click");
      await page.getByText("Go", { exact: true }).click();
      expect(await heard()).toBe("click:go");
    });

    test("what cannot be imitated is an error or a note", async ({ app, page }) => {
      const html = `<input type="date"><select><option>a</select><p draggable="true">Card</p><iframe srcdoc="In"></iframe>`;
      await show(page, html);
      await expect(page.locator("input").press("1")).rejects.toThrow(/input\[type=date\].*Use fill.*bridge cannot/);
      await expect(page.getByText("Card").dragTo(page.locator("iframe"))).rejects.toThrow("from one frame to another");
      await page.locator("select").click();
      expect(await app.notes()).toContain("On the bridge, the list of a <select> does not open. Use selectOption.");
    });

    test("a key's command is that of the system", () => {
      const on = (platform: string, keys: string) => {
        const held = {
          altKey: /Alt/.test(keys),
          ctrlKey: /Control/.test(keys),
          metaKey: /Meta/.test(keys),
          shiftKey: /Shift/.test(keys),
        };
        const { kind, name, direction, unit } = commandOf(keys.split("+").at(-1), held, platform) ?? {};
        return name ?? [kind, direction, unit].join(" ").trim();
      };
      const keys = ["Meta+A", "Control+a", "Meta+Shift+z", "Shift+Alt+ArrowLeft", "Meta+Backspace", "Home"];
      expect(keys.map((each) => on("darwin", each))).toEqual([
        ...[
          "selectAll",
          "move backward paragraphboundary",
          "redo",
          "extend left word",
          "delete backward lineboundary",
          "",
        ],
      ]);
      expect(keys.map((each) => on("win32", each))).toEqual([
        "",
        "selectAll",
        "",
        "",
        "",
        "move backward lineboundary",
      ]);
    });
  });
}
