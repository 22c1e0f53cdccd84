import { button, byId, fill, h, icon, iconButton } from "../../../ui/page/dom.ts";
import { code } from "./code.ts";
import { act, restart, state, view } from "./store.ts";

const HINT =
  "Click and type in the picture, and answer dialogs and pick from menus on the right. Record makes a script of it.";

export function drawRecording(): void {
  const record = button({}, () => act("record", !state.script?.recording));
  const name = h("input", {
    ariaLabel: "Name of the script",
    spellcheck: false,
    onchange: () => act("rename", name.value),
  });
  const save = button("primary", () => act("save"), "Save");
  const instructions = h("ul", "instructions");
  const lines = h("ol", { className: "scroll code", ariaLabel: "Recorded script" });
  const saved = h("p", "saved");
  const panel = fill(byId("recording"), h("div", "bar", record, name, save), instructions, lines, saved);

  view(
    () => [state.script, state.instructions],
    () => {
      const { script } = state;
      panel.hidden = !script;
      if (!script) return;
      fill(record, h("span", script.recording ? "dot stop" : "dot"), script.recording ? "Stop" : "Record");
      if (document.activeElement !== name) name.value = script.name;
      save.disabled = script.isEmpty || script.savedAs !== undefined;
      fill(instructions, ...state.instructions.map((line) => h("li", {}, line))).hidden =
        state.instructions.length === 0;

      const rows = script.lines.map(({ code: text, check }, index) => {
        const remove =
          check !== undefined &&
          iconButton("cross", "Remove this assertion", () => act("removeCheck", check), "run-to");
        return h("li", {}, h("span", "place", `${index + 1}`), code(text), remove);
      });
      fill(lines, ...(script.isEmpty && !script.recording ? [h("li", "empty", HINT)] : rows));
      lines.scrollTop = lines.scrollHeight;

      const { savedAs } = script;
      const open = button({}, () => restart({ target: savedAs }), icon("step"), "Step through it");
      fill(saved, icon("check"), h("span", {}, `Saved as ${savedAs}`), open).hidden = !savedAs;
    },
  );
}
