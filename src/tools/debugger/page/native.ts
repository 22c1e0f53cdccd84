/** What no browser tool shows: the dialog, the menus, the tray, shortcuts, notifications and the clipboard. */

import { button, byId, type Child, fill, h, picture } from "../../../ui/page/dom.ts";
import type { DialogView, NativeView } from "../../drive/state.ts";
import { menuTree } from "./menus.ts";
import { act, isLive, state, view } from "./store.ts";

const none = (text: string) => h("p", "none", text);

function section(title: string, ...children: Child[]): HTMLElement {
  return h("section", { ariaLabel: title }, h("h3", {}, title), ...children);
}

function fileFields({
  allowedFileTypes,
  allowsMultipleSelection,
  canChooseFiles,
  startingFolder,
}: DialogView): Child[] {
  const what = canChooseFiles ? "file" : "folder";
  const paths = h("textarea", {
    className: "code",
    ariaLabel: "Paths",
    rows: allowsMultipleSelection ? 3 : 1,
    spellcheck: false,
  });
  paths.placeholder = allowsMultipleSelection ? "One path a line" : `/path/to/${what}`;
  const choose = () => act("answer", { paths: paths.value.split("\n").flatMap((path) => path.trim() || []) });
  paths.onkeydown = (event) => {
    if (event.key !== "Enter" || allowsMultipleSelection) return;
    event.preventDefault();
    void choose();
  };
  const types = ["", "*"].includes(allowedFileTypes) ? "Any type" : `Types: ${allowedFileTypes}`;
  return [
    h("strong", {}, allowsMultipleSelection ? `Choose ${what}s` : `Choose a ${what}`),
    h(
      "p",
      "detail",
      [canChooseFiles && types, startingFolder && `starts in ${startingFolder}`].filter(Boolean).join(", "),
    ),
    paths,
    h("div", "buttons", dismiss("Cancel"), button("primary", choose, "Choose")),
  ];
}

function messageFields({ title, message, detail, buttons, defaultId }: DialogView): Child[] {
  const answers = buttons.map((label, index) =>
    button(
      index === defaultId ? "primary" : "",
      () => act("answer", { button: buttons.indexOf(label) === index ? label : index }),
      label,
    ),
  );
  return [
    h("strong", {}, title),
    h("p", {}, message),
    detail && h("p", "detail", detail),
    h("div", "buttons", dismiss("Dismiss", "plain"), ...answers),
  ];
}

function dismiss(label: string, className = "") {
  return button(className, () => act("answer", "dismiss"), label);
}

function dialogCard(dialog: DialogView): HTMLElement {
  const name = dialog.kind === "open" ? "File dialog" : "Message box";
  const fields = dialog.kind === "open" ? fileFields(dialog) : messageFields(dialog);
  return h("div", { className: "card", role: "dialog", ariaLabel: name }, h("h3", {}, `${name} · waiting`), ...fields);
}

function clipboard({ text = "", picture: name }: NativeView["clipboard"]): HTMLElement {
  const field = h("textarea", {
    className: "code",
    ariaLabel: "Clipboard text",
    rows: 1,
    value: text,
    placeholder: name ? "An image" : "Empty",
  });
  const write = button({}, () => act("writeClipboard", field.value), "Set");
  return section("Clipboard", name && picture(name, "The clipboard's image"), h("div", "field", field, write));
}

/** Each is drawn by itself, so that a new notification does not wipe what is typed for the clipboard. */
const PARTS: { [Key in keyof NativeView]-?: (value: NativeView[Key]) => Child } = {
  contextMenu: (items) =>
    items &&
    h(
      "section",
      { className: "card", ariaLabel: "Context menu" },
      h("h3", {}, "Context menu · open"),
      menuTree("context", items),
      h(
        "div",
        "buttons",
        button({}, () => act("dismissMenu"), "Dismiss"),
      ),
    ),
  menu: (items) => section("Application menu", items.length > 0 ? menuTree("application", items) : none("None")),
  trays: (trays) =>
    section(
      "Tray",
      ...trays.flatMap(({ id, title, items }) => [
        h(
          "div",
          "field",
          h("span", "title", title || "(no title)"),
          button({}, () => act("clickTray", id), "Click the icon"),
        ),
        menuTree(id, items),
      ]),
      trays.length === 0 && none("No icon"),
    ),
  shortcuts: (all) =>
    section(
      "Shortcuts",
      ...all.map((keys) =>
        button({ className: "shortcut code", title: "Press it" }, () => act("pressShortcut", keys), keys),
      ),
      all.length === 0 && none("None registered"),
    ),
  notifications: (all) =>
    section(
      "Notifications",
      ...all
        .toReversed()
        .map(({ title, subtitle, body }) =>
          h("p", "notification", h("strong", {}, title), [subtitle, body].filter(Boolean).join("\n")),
        ),
      all.length === 0 && none("None so far"),
    ),
  clipboard,
};

export function drawNative(): void {
  view(
    () => state.dialog,
    () => fill(byId("dialog"), state.dialog && dialogCard(state.dialog)),
  );
  for (const key of Object.keys(PARTS) as (keyof NativeView)[]) {
    const holder = byId("native").appendChild(h("div"));
    const native = () => isLive() && state.native;
    view(
      () => native() && { value: state.native?.[key] },
      () => fill(holder, native() && PARTS[key](state.native?.[key] as never)),
    );
  }
}
