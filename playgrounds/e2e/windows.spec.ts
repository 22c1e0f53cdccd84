import { automate, expect } from "electrobun-driver/test";

automate("windows", async ({ app, page }) => {
  await page.getByRole("button", { name: "Open note" }).click();
  const note = await app.window({ title: "Note" });
  const window = app.browserWindow(note);
  await expect(note).toHaveWindowFrame({ x: 900, y: 120, width: 300, height: 200 });
  await expect(page.locator("output")).toHaveText(["900, 120", "300 × 200"]);

  await window.drag(note.getByText("Drag me"), { x: -40, y: 60 });
  await expect(page.locator("#position")).toHaveText("860, 180");
  await window.resize(360, 240);
  await expect(page.locator("#size")).toHaveText("360 × 240");
  await expect(note).toMatchBaseline("windows-note");

  await page.getByRole("button", { name: "Rename" }).click();
  await expect(note).toHaveWindowTitle("Shopping list");
  await expect(page).toMatchBaseline("windows");

  await window.close();
  await expect(page.locator("output")).toHaveText(["Closed", "Closed"]);

  // A new note starts afresh. Each change is logged once, along either axis, and only the note's.
  await page.getByRole("button", { name: "Open note" }).dblclick();
  const next = app.browserWindow(await app.window({ title: "Note" }));
  await app.browserWindow(page).move(100, 60);
  await next.move(900, 140);
  await next.move(900, 160);
  await next.resize(320, 200);
  await expect(page.locator("output")).toHaveText(["900, 160", "320 × 200"]);
  const once = ["Opened", "Moved", "Resized"];
  await expect(page.getByRole("listitem")).toHaveText([...once, "Closed", ...once]);
  await expect(app).toHaveWindowCount(2);
});
