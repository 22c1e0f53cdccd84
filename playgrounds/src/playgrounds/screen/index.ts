import type { Display, Point } from "electrobun/bun";
import { element } from "../../shared/dom.ts";
import { request } from "../../shared/page.ts";

element("#measure").addEventListener("click", async () => {
  const { displays, cursor } = await request<{ displays: Display[]; cursor: Point }>("measure");
  const boxes = displays.map(({ bounds }) => bounds);
  const left = Math.min(...boxes.map(({ x }) => x));
  const top = Math.min(...boxes.map(({ y }) => y));
  const width = Math.max(...boxes.map((box) => box.x + box.width)) - left;
  const height = Math.max(...boxes.map((box) => box.y + box.height)) - top;

  const map = element("#map");
  map.setAttribute("viewBox", `${left - 20} ${top - 20} ${width + 40} ${height + 40}`);
  map.innerHTML = [
    ...boxes.map((box) => `<rect x="${box.x}" y="${box.y}" width="${box.width}" height="${box.height}" />`),
    `<circle cx="${cursor.x}" cy="${cursor.y}" r="${width / 60}" />`,
  ].join("");
});
