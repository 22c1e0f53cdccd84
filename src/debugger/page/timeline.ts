import { TIMELINE_LIMIT, type TimelineEntry } from "../state.ts";
import { button, byId, fill, h } from "./dom.ts";
import { onUpdate } from "./store.ts";

const GROUPS = ["Steps", "RPC", "Native", "Console"] as const;
type Group = (typeof GROUPS)[number];

const GROUP_OF: Record<string, Group> = {
  step: "Steps",
  rpc: "RPC",
  console: "Console",
  page: "Console",
  script: "Console",
  error: "Console",
};

export function drawTimeline(): void {
  const list = byId("timeline");
  const filter = byId<HTMLInputElement>("filter");
  const off = new Set<string>();
  let start: number | undefined;

  const sift = (row: HTMLElement) => {
    row.hidden =
      off.has(row.dataset.group ?? "") || !row.textContent?.toLowerCase().includes(filter.value.toLowerCase());
    return row;
  };
  const siftAll = () => list.querySelectorAll("li").forEach(sift);

  function rowOf({ time, kind, text }: TimelineEntry): HTMLElement {
    start ??= time;
    const seconds = (Math.max(time - start, 0) / 1000).toFixed(2);
    const row = h(
      "li",
      kind === "error" ? "error" : "",
      h("span", "time", seconds),
      h("span", "kind", kind === "console" ? "main" : kind),
      h("span", "text", text),
    );
    row.dataset.group = GROUP_OF[kind] ?? "Native";
    row.onclick = () => getSelection()?.isCollapsed && row.classList.toggle("whole");
    return sift(row);
  }

  const toggles = GROUPS.map((group) => {
    const toggle = button(
      { ariaPressed: "true" },
      () => {
        if (!off.delete(group)) off.add(group);
        toggle.ariaPressed = String(!off.has(group));
        siftAll();
      },
      group,
    );
    toggle.dataset.group = group;
    return toggle;
  });
  fill(byId("kinds"), ...toggles);
  filter.oninput = siftAll;

  onUpdate(({ fresh, timeline = [] }) => {
    if (fresh) {
      fill(list);
      start = undefined;
    }
    if (timeline.length === 0) return;
    const follows = list.scrollHeight - list.scrollTop - list.clientHeight < 30;
    list.append(...timeline.map(rowOf));
    while (list.childElementCount > TIMELINE_LIMIT) list.firstElementChild?.remove();
    if (follows) list.scrollTop = list.scrollHeight;
  });
}
