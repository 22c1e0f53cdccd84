import { button, byId, fill, h } from "../../../ui/page/dom.ts";
import { TIMELINE_LIMIT, type TimelineEntry } from "../../drive/state.ts";
import { troubleOf } from "../../drive/summary.ts";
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
  note: "Console",
};

const TROUBLE = ".error, .warning";

export function drawTimeline(): void {
  const list = byId("timeline");
  const filter = byId<HTMLInputElement>("filter");
  const off = new Set<string>();
  let start: number | undefined;

  const problems = button({ id: "problems", ariaPressed: "false", title: "Show only these", hidden: true }, () => {
    problems.ariaPressed = String(problems.ariaPressed === "false");
    siftAll();
  });
  const sift = (row: HTMLElement) => {
    const isOff = problems.ariaPressed === "true" ? !row.matches(TROUBLE) : off.has(row.dataset.group ?? "");
    row.hidden = isOff || !row.textContent?.toLowerCase().includes(filter.value.toLowerCase());
    return row;
  };
  const siftAll = () => list.querySelectorAll("li").forEach(sift);

  function rowOf(entry: TimelineEntry): HTMLElement {
    const { time, kind, text, fault } = entry;
    start ??= time;
    const seconds = (Math.max(time - start, 0) / 1000).toFixed(2);
    const row = h(
      "li",
      troubleOf(entry) ?? "",
      h("span", "time", seconds),
      h("span", "kind", fault ?? (kind === "console" ? "main" : kind)),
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
  fill(byId("kinds"), ...toggles, problems);
  filter.oninput = siftAll;

  onUpdate(({ fresh, timeline = [] }) => {
    if (fresh) {
      fill(list);
      start = undefined;
      Object.assign(problems, { hidden: true, ariaPressed: "false" });
    }
    if (timeline.length === 0) return;
    const follows = list.scrollHeight - list.scrollTop - list.clientHeight < 30;
    list.append(...timeline.map(rowOf));
    while (list.childElementCount > TIMELINE_LIMIT) list.firstElementChild?.remove();
    const count = list.querySelectorAll(TROUBLE).length;
    fill(problems, `${count} problem${count === 1 ? "" : "s"}`).hidden =
      count === 0 && problems.ariaPressed === "false";
    if (follows) list.scrollTop = list.scrollHeight;
  });
}
