import { onKey } from "../../../ui/page/chrome.ts";
import { button, byId, fill, h, icon, iconButton } from "../../../ui/page/dom.ts";
import type { ScriptView } from "../../drive/state.ts";
import { code } from "./code.ts";
import { act, begin, state, view } from "./store.ts";

const HINT =
  "Click and type in the picture, and answer dialogs and pick from menus on the right. Record makes a script of it.";

function row({ code: text, id }: ScriptView["lines"][number], place = ""): HTMLElement {
  const remove = id !== undefined && iconButton("cross", "Remove this line", () => act("remove", id), "run-to");
  return h("li", {}, h("span", "place", place), code(text), remove);
}

/** What was done while it was not recording. */
function drawAside(): HTMLElement {
  const panel = h("section", { className: "aside", ariaLabel: "Not in the script" });
  view(
    () => [state.script?.aside, state.script?.hasBegun],
    () => {
      const { aside = [], hasBegun } = state.script ?? {};
      const note = hasBegun
        ? [h("span", {}, "Done while stopped, and not in the script."), button({}, () => act("takeIn"), "Add")]
        : ["Done so far. Record begins the script with this, because a script starts on a fresh app."];
      const list = h("ol", "scroll code", ...aside.map((line) => row(line)));
      fill(panel, h("p", "saved", ...note), list).hidden = aside.length === 0;
      list.scrollTop = list.scrollHeight;
    },
  );
  return panel;
}

function drawSaved(): HTMLElement {
  const panel = h("section", { className: "trial", ariaLabel: "Saved script" });
  view(
    () => [state.script?.savedAs, state.trial],
    () => {
      const [savedAs, result] = [state.script?.savedAs, state.trial === "running" ? null : state.trial];
      const verdict = !result
        ? "Trying it on a fresh app…"
        : `It ${result.passed ? "passed" : "failed"} on a fresh app.`;
      const kind = result && `verdict ${result.passed ? "approved" : "rejected"}`;
      const said = h("span", {}, `Saved as ${savedAs}`, h("strong", kind ?? "verdict", verdict));
      const open = button({}, () => begin("stepThrough"), icon("step"), "Step through it");
      fill(panel, h("p", "saved", said, open), result?.passed === false && h("pre", "scroll code", result.output));
      panel.hidden = !savedAs;
    },
  );
  return panel;
}

export function drawRecording(): void {
  const record = button({}, () => act("record", !state.script?.recording));
  const name = h("input", {
    ariaLabel: "Name of the script",
    spellcheck: false,
    onchange: () => act("rename", name.value),
  });
  const undo = iconButton("undo", "Undo", () => act("undo"));
  const redo = iconButton("redo", "Redo", () => act("redo"));
  onKey(["u"], () => undo.click());
  const save = button("primary", () => act("save"), "Save");
  const instructions = h("ul", "instructions");
  const lines = h("ol", { className: "scroll code", ariaLabel: "Recorded script" });
  const bar = h("div", "bar", record, name, undo, redo, save);
  const panel = fill(byId("recording"), bar, instructions, lines, drawAside(), drawSaved());

  view(
    () => [state.script, state.instructions],
    () => {
      const { script } = state;
      panel.hidden = !script;
      [undo.disabled, redo.disabled] = [!script?.can.undo, !script?.can.redo];
      if (!script) return;
      fill(record, h("span", script.recording ? "dot stop" : "dot"), script.recording ? "Stop" : "Record");
      if (document.activeElement !== name) name.value = script.name;
      save.disabled = script.isEmpty;
      fill(instructions, ...state.instructions.map((line) => h("li", {}, line))).hidden =
        state.instructions.length === 0;

      const rows = script.lines.map((line, index) => row(line, `${index + 1}`));
      const { scrollTop, childElementCount } = lines;
      fill(lines, ...(script.isEmpty && !script.recording ? [h("li", "empty", HINT)] : rows));
      lines.scrollTop = rows.length < childElementCount ? scrollTop : lines.scrollHeight;
    },
  );
}
