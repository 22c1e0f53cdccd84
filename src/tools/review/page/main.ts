/** The page of `snapshots review`. */

import { drawTheme, onKey, toast } from "../../../ui/page/chrome.ts";
import { Compare } from "../../../ui/page/compare.ts";
import { connect } from "../../../ui/page/connection.ts";
import { button, byId, fill, h, icon } from "../../../ui/page/dom.ts";
import type { ReviewItem, Verdict } from "../shapes.ts";

const MARKS = { approved: "check", rejected: "cross" } as const;

let items: ReviewItem[] = [];
let index = 0;
let connected = true;
let deciding = false;

const compare = new Compare(byId("compare"));
const peer = connect(() => {
  connected = false;
  draw();
});

function select(next: number): void {
  const item = items[next];
  if (!item) return;
  index = next;
  compare.show(item.pictures);
  fill(byId("test"), item.path);
  fill(byId("summary"), item.warning && h("strong", {}, item.warning), item.summary);
  draw();
}

/** A key that is held, or pressed twice, must not judge a picture that nobody has seen. */
async function decide(verdict: Verdict, event: Event): Promise<void> {
  if (deciding || !connected || (event as KeyboardEvent).repeat) return;
  deciding = true;
  try {
    const judged = index;
    items = (await peer.command("decide", [judged, verdict])) as ReviewItem[];
    const open = items.flatMap((item, at) => (item.verdict ? [] : at));
    select(open.find((at) => at > judged) ?? open[0] ?? judged);
  } catch (error) {
    toast((error as Error).message, "error");
  }
  deciding = false;
}

function control(label: string, key: string, run: (event: Event) => unknown, className = ""): HTMLButtonElement {
  onKey([key], run);
  return button({ className, ariaLabel: label }, run, label, h("kbd", {}, key.toUpperCase()));
}

const controls = [
  control("Approve", "a", (event) => decide("approved", event), "primary"),
  control("Reject", "x", (event) => decide("rejected", event)),
  control("Finish", "q", () => peer.command("quit", []).catch(() => {})),
];

function draw(): void {
  const rows = items.map(({ name, platform, verdict, pictures }, at) => {
    const mark = h("span", `verdict ${verdict ?? ""}`, verdict && icon(MARKS[verdict]));
    const about = h("small", "title", `${platform} · ${verdict ?? (pictures.expected ? "changed" : "new")}`);
    const props = { ariaCurrent: String(at === index), title: name };
    return h(
      "li",
      {},
      button(props, () => select(at), mark, h("span", "title", name), about),
    );
  });
  fill(byId("items"), ...rows);
  rows[index]?.scrollIntoView({ block: "nearest" });
  const left = items.filter(({ verdict }) => !verdict).length;
  const textContent = !connected ? "Finished" : left > 0 ? `${left} of ${items.length} to review` : "All reviewed";
  Object.assign(byId("status"), { textContent, className: !connected ? "" : left > 0 ? "paused" : "passed" });
  for (const one of controls) one.disabled = !connected;
}

fill(byId("controls"), ...controls.slice(0, 2));
fill(byId("finish"), controls[2]);
onKey(["ArrowDown", "j"], () => select(index + 1));
onKey(["ArrowUp", "k"], () => select(index - 1));
drawTheme();
items = (await peer.command("list", [])) as ReviewItem[];
select(0);
