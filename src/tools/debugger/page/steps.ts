/** The script, as a list of steps and as its source. */

import { onKey } from "../../../ui/page/chrome.ts";
import { button, byId, fill, h, icon, iconButton } from "../../../ui/page/dom.ts";
import type { Step } from "../../drive/state.ts";
import { linesAhead, markOf, nextStep } from "../../drive/summary.ts";
import { code } from "./code.ts";
import { act, restart, set, state, view } from "./store.ts";

const MARKS = { passed: "check", failed: "cross", byHand: "pointer" } as const;
const WORDS = { waiting: "Waiting", running: "Running", passed: "Passed", failed: "Failed", byHand: "Done by hand" };

const isPast = (step?: Step) => step !== undefined && step.state !== "waiting" && step.state !== "running";

function runTo(line: number): void {
  set({ moment: null });
  void act("runTo", line);
}

function runToButton(line: number) {
  return state.phase === "paused" && iconButton("runTo", `Run to line ${line}`, () => runTo(line), "run-to");
}

function stepRow(step: Step, index: number): HTMLElement {
  const isNext = step === nextStep(state);
  const { source, ms } = step;
  const name = step.state in MARKS ? MARKS[step.state as keyof typeof MARKS] : isNext && "play";
  const place = source && (source.file === state.source?.file ? `${source.line}` : `${source.file}:${source.line}`);
  const took =
    step.state === "byHand"
      ? "by hand"
      : ms === undefined
        ? ""
        : ms < 1000
          ? `${ms} ms`
          : `${(ms / 1000).toFixed(1)} s`;
  const main = button(
    { className: "row", ariaPressed: String(state.moment === index), title: source?.code ?? "" },
    () => set({ moment: isPast(step) && state.moment !== index ? index : null }),
    h("span", { className: "mark", role: "img", ariaLabel: WORDS[step.state] }, name && icon(name)),
    h("span", "title", step.title),
    h("span", "took", took),
    source && h("span", "line code", h("span", "place", place), code(source.code)),
    step.waits && h("span", "waits", step.waits),
  );
  const again =
    isPast(step) &&
    iconButton(
      "restart",
      `Restart and run to step ${index + 1}`,
      () => restart({ until: markOf(step, state.steps) }),
      "run-to",
    );
  return h("li", { className: step.state, ariaCurrent: isNext ? "step" : null }, main, again);
}

function aheadRow(line: number): HTMLElement {
  const text = state.source?.lines[line - 1]?.trim() ?? "";
  const row = h(
    "div",
    { className: "row", title: text },
    h("span", "mark"),
    h("span", "line code", h("span", "place", `${line}`), code(text)),
  );
  return h("li", "ahead", row, runToButton(line));
}

function sourceRow(text: string, index: number): HTMLElement {
  const line = index + 1;
  const shown = state.moment === null ? nextStep(state) : state.steps[state.moment];
  const last = state.steps.findLast(({ lines }) => lines.includes(line));
  const props = { className: last?.state ?? "", ariaCurrent: shown?.lines.includes(line) ? "step" : null };
  return h(
    "li",
    props,
    h("span", "place", `${line}`),
    code(text),
    state.source?.stepLines.includes(line) && runToButton(line),
  );
}

/** Shows the picture of the past step before or after the one on show. */
function browse(by: number): void {
  const past = state.steps.flatMap((step, index) => (isPast(step) ? index : []));
  const at = state.moment === null ? past.length : past.indexOf(state.moment);
  set({ moment: past[Math.max(at + by, 0)] ?? null });
}

export function drawSteps(): void {
  onKey(["["], () => browse(-1));
  onKey(["]"], () => browse(1));
  const tabs = (["steps", "source"] as const).map((tab) =>
    Object.assign(
      button({ role: "tab" }, () => set({ tab }), tab === "steps" ? "Steps" : "Source"),
      { value: tab },
    ),
  );
  view(
    () => [state.tab, state.source?.file, !state.script],
    () => {
      for (const tab of tabs) tab.ariaSelected = String(tab.value === state.tab);
      fill(byId("tabs"), ...tabs, h("span", "file", state.source?.file)).hidden = state.script !== null;
      for (const id of ["steps", "source"]) byId(id).hidden = state.script !== null || state.tab !== id;
    },
  );
  view(
    () => [
      state.steps.map(({ windows: _, ...step }) => step),
      state.phase,
      state.errors,
      state.moment,
      state.tab,
      state.source,
    ],
    () => {
      const list = byId(state.tab);
      const rows =
        state.tab === "steps"
          ? [...state.steps.map(stepRow), ...linesAhead(state).map(aheadRow)]
          : state.source?.lines.map(sourceRow);
      fill(list, ...(rows ?? []));
      const current = ["[aria-pressed=true]", "[aria-current]", ".running", ".failed"].map((selector) =>
        list.querySelector(selector),
      );
      current.find(Boolean)?.scrollIntoView({ block: "nearest" });
    },
  );
}
