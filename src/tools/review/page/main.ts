/** The page of `snapshots review`. */

import { drawTheme, hideToast, onKey, remembered, toast } from "../../../ui/page/chrome.ts";
import { Compare } from "../../../ui/page/compare.ts";
import { connect } from "../../../ui/page/connection.ts";
import { button, byId, fill, h, icon, picture } from "../../../ui/page/dom.ts";
import type { ReviewItem, Verdict } from "../shapes.ts";

const MARKS = { approved: "check", rejected: "cross" } as const;

/** How long a judged picture stays. A second click or key in that time falls on it, and not on one that nobody has seen. */
const STAY_MS = 500;

let items: ReviewItem[] = [];
const place = remembered("place", 0);
let connected = true;
/** Set while the picture on show has just been judged, here or in another tab, and before the first is there. */
let stay: { timer?: ReturnType<typeof setTimeout>; isOwn: boolean } | undefined = { isOwn: false };
/** This tab's verdicts go one by one, because each names the one that it replaces. */
let turn: Promise<unknown> = Promise.resolve();

const compare = new Compare(byId("compare"));
const peer = connect<ReviewItem[]>(() => {
  connected = false;
  draw();
});

peer.onUpdate = (next) => {
  const [before, { verdict } = {}] = [items[place.value], next[place.value]];
  items = next;
  if (!before) void selectOpen();
  else if (stay) stamp(verdict);
  else if (verdict === before.verdict) draw();
  else {
    toast(`${before.name} was ${verdict} in another tab.`);
    stamp(verdict);
    moveOnSoon(hold(false));
  }
};

function stamp(verdict?: Verdict): void {
  const words = { approved: "Approved", rejected: "Rejected" };
  fill(byId("stamp"), verdict && h("span", `verdict ${verdict}`, icon(MARKS[verdict]), words[verdict]));
}

function select(index: number): void {
  const item = items[index];
  if (!item) return;
  clearTimeout(stay?.timer);
  stay = undefined;
  place.value = index;
  compare.show(item.pictures);
  stamp(item.verdict);
  fill(byId("test"), item.path);
  fill(byId("summary"), ...item.warnings.map((text) => h("strong", {}, text)), item.summary);
  draw();
}

/** Goes to the next that has no verdict, which may be the one on show, once its pictures have come. */
async function selectOpen(): Promise<void> {
  const held = stay;
  const open = items.flatMap((item, at) => (item.verdict ? [] : at));
  const index = open.find((at) => at >= place.value) ?? open[0] ?? Math.min(place.value, items.length - 1);
  await Promise.allSettled(Object.values(items[index]?.pictures ?? {}).map((name) => picture(name, "").decode()));
  if (stay === held) select(index);
}

function hold(isOwn: boolean): NonNullable<typeof stay> {
  clearTimeout(stay?.timer);
  stay = { isOwn };
  return stay;
}

function moveOnSoon(held: NonNullable<typeof stay>): void {
  if (held === stay) held.timer = setTimeout(selectOpen, STAY_MS);
}

function decide(verdict: Verdict, event: Event): void {
  if (!connected || (event as KeyboardEvent).repeat || stay?.isOwn === false) return;
  const [index, held] = [place.value, hold(true)];
  hideToast();
  const send = async () => {
    await peer.command("decide", [index, verdict, items[index]?.verdict ?? null]);
    moveOnSoon(held);
  };
  turn = turn.then(send).catch((error) => {
    toast(error.message, "error");
    if (held === stay) select(index);
  });
}

function control(label: string, key: string, run: (event: Event) => unknown, className = ""): HTMLButtonElement {
  onKey([key], run);
  return button({ className, ariaLabel: label }, run, label, h("kbd", {}, key.toUpperCase()));
}

const controls = [
  control("Approve", "a", (event) => decide("approved", event), "primary"),
  control("Reject", "x", (event) => decide("rejected", event)),
  control("Finish", "q", () => turn.then(() => peer.command("quit", [])).catch(() => {})),
];

function draw(): void {
  const rows = items.map(({ name, platform, verdict, pictures }, at) => {
    const mark = h("span", `verdict ${verdict ?? ""}`, verdict && icon(MARKS[verdict]));
    const about = h("small", "title", `${platform} · ${verdict ?? (pictures.expected ? "changed" : "new")}`);
    const props = { className: "row", ariaCurrent: String(at === place.value), title: name };
    return h(
      "li",
      {},
      button(props, () => select(at), mark, h("span", "title", name), about),
    );
  });
  fill(byId("items"), ...rows);
  rows[place.value]?.scrollIntoView({ block: "nearest" });
  const count = (verdict?: Verdict) => items.filter((item) => item.verdict === verdict).length;
  const left = count(undefined);
  const tally = `${count("approved")} approved, ${count("rejected")} rejected`;
  const textContent = !connected
    ? `Finished: ${tally}`
    : left > 0
      ? `${left} of ${items.length} to review`
      : "All reviewed";
  Object.assign(byId("status"), { textContent, className: !connected ? "" : left > 0 ? "paused" : "passed" });
  for (const one of controls) one.disabled = !connected;
}

fill(byId("controls"), ...controls.slice(0, 2));
fill(byId("finish"), controls[2]);
onKey(["ArrowDown", "j"], () => select(place.value + 1));
onKey(["ArrowUp", "k"], () => select(place.value - 1));
drawTheme();
