/** Answers the dialogs and context menus that an action opens. */
import type { App, ContextMenu, Dialog } from "../../driver/index.ts";
import { quote } from "../script/literal.ts";
import { ownItems, pathSource, visibleItems } from "./menu-items.ts";

export interface Prompt {
  event: "dialog" | "contextmenu";
  /** What a dialog says. */
  texts: Record<string, string>;
  /** What else it is made of. */
  fields: Record<string, unknown>;
  /** Source for the paths of some of a menu's other items. */
  items: string[];
  /** The call that answers it, such as `accept("OK")`. */
  answer: string;
}

type Answered = [prompt: Prompt, give: () => Promise<void>];

function answerMessage(dialog: Dialog): Answered {
  const { title, message, buttons, defaultId, cancelId } = dialog;
  // Cancelling tends to leave nothing to check.
  const button = (defaultId !== cancelId && buttons[defaultId]) || buttons.find((_, index) => index !== cancelId);
  const answer = `accept(${button === undefined ? "" : quote(button)})`;
  const prompt: Prompt = { event: "dialog", texts: { title, message }, fields: { buttons }, items: [], answer };
  return [prompt, () => dialog.accept(button)];
}

/** The path is in the app's own home, so that an app that writes to it harms nothing. */
function answerOpen(dialog: Dialog, home?: string): Answered {
  const { kind, allowedFileTypes, canChooseFiles, canChooseDirectory, allowsMultipleSelection } = dialog;
  const ending = /[a-z\d][\w.]*/i.exec(allowedFileTypes)?.[0] ?? "txt";
  const names = (allowsMultipleSelection ? ["first", "second"] : ["sample"]).map((name) =>
    canChooseFiles ? `${name}.${ending}` : name,
  );
  const fields = {
    kind,
    allowedFileTypes: allowedFileTypes === "*" ? undefined : allowedFileTypes,
    canChooseDirectory: canChooseDirectory || undefined,
    allowsMultipleSelection: allowsMultipleSelection || undefined,
  };
  const paths = names.map((name) => `\`\${app.info.userDataDir}/${name}\``).join(", ");
  const answer = `choose(${allowsMultipleSelection ? `[${paths}]` : paths})`;
  const give = () => dialog.choose(names.map((name) => `${home}/${name}`));
  return [{ event: "dialog", texts: {}, fields, items: [], answer }, give];
}

async function answerMenu(menu: ContextMenu): Promise<Answered> {
  const all = await menu.items();
  const path = ownItems(all)[0]?.path;
  const others = visibleItems(all).map((item) => pathSource(item.path));
  const items = others.filter((other) => !path || other !== pathSource(path)).slice(-2);
  const answer = path ? `click(${pathSource(path)})` : "dismiss()";
  return [
    { event: "contextmenu", texts: {}, fields: {}, items, answer },
    () => (path ? menu.click(path) : menu.dismiss()),
  ];
}

const MOST_IN_A_ROW = 5;

export class Prompts {
  /** Why one could not be answered. */
  failure?: unknown;
  #answered: Prompt[] = [];

  constructor(app: App) {
    const answer = async (open: Dialog | ContextMenu, decide: () => Answered | Promise<Answered>) => {
      try {
        if (this.#answered.length >= MOST_IN_A_ROW) throw new Error("It opens one dialog or menu after another.");
        const [prompt, give] = await decide();
        this.#answered.push(prompt);
        await give();
      } catch (error) {
        this.failure ??= error;
        await open.dismiss().catch(() => {});
      }
    };
    app.on("dialog", (dialog) =>
      answer(dialog, () => (dialog.kind === "open" ? answerOpen(dialog, app.info.userDataDir) : answerMessage(dialog))),
    );
    app.on("contextmenu", (menu) => answer(menu, () => answerMenu(menu)));
  }

  /** A list that takes the prompts from now on. */
  begin(): Prompt[] {
    this.#answered = [];
    return this.#answered;
  }
}
