/** Answers the dialogs and context menus that an action opens. */
import type { App, ContextMenu, Dialog } from "../../../driver/index.ts";
import { quote } from "../drive/script/literal.ts";
import { pathSource } from "../drive/script/script.ts";
import { ownItems, visibleItems } from "./menu-items.ts";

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
  /** How many answers are worth giving to it. */
  choices: number;
  /** The renderer stops in it, so the action that has opened it returns only after the answer. */
  holdsAction?: boolean;
}

type Answered = [prompt: Prompt, give: () => Promise<void>];

const MOST_CHOICES = 3;

function answerMessage(dialog: Dialog, choice?: number): Answered {
  const { title, message, detail, buttons, defaultId, cancelId } = dialog;
  // Cancelling tends to leave nothing to check.
  const main = (defaultId !== cancelId && buttons[defaultId]) || buttons.find((_, index) => index !== cancelId);
  // It comes last, because it may take away what has asked the question.
  const all = [...buttons.filter((label) => label !== main).slice(1 - MOST_CHOICES), ...(main ? [main] : [])];
  const button = choice === undefined ? main : all[choice];
  const answer = `accept(${button === undefined ? "" : quote(button)})`;
  const texts = { title, message, ...(detail && { detail }) };
  const prompt: Prompt = { event: "dialog", texts, fields: { buttons }, items: [], answer, choices: all.length };
  return [{ ...prompt, holdsAction: dialog.type === "permission" }, () => dialog.accept(button)];
}

/** The path is in the app's own home, so that an app that writes to it harms nothing. */
function answerOpen(dialog: Dialog, home?: string, choice?: number): Answered {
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
  const prompt: Prompt = { event: "dialog", texts: {}, fields, items: [], answer, choices: 2 };
  if (choice === 1) return [{ ...prompt, fields: {}, answer: "dismiss()" }, () => dialog.dismiss()];
  return [prompt, () => dialog.choose(names.map((name) => `${home}/${name}`))];
}

async function answerMenu(menu: ContextMenu, choice = 0): Promise<Answered> {
  const all = await menu.items();
  const own = ownItems(all).slice(0, MOST_CHOICES);
  const path = own[choice]?.path;
  const others = visibleItems(all).map((item) => pathSource(item.path));
  const items = others.filter((other) => !path || other !== pathSource(path)).slice(-2);
  const answer = path ? `click(${pathSource(path)})` : "dismiss()";
  return [
    { event: "contextmenu", texts: {}, fields: {}, items, answer, choices: own.length },
    () => (path ? menu.click(path) : menu.dismiss()),
  ];
}

const MOST_IN_A_ROW = 5;

export class Prompts {
  /** Why one could not be answered. */
  failure?: unknown;
  #answered: Prompt[] = [];
  /** For the first of them. */
  #choice?: number;

  constructor(app: App) {
    const answer = async (open: Dialog | ContextMenu, decide: (choice?: number) => Answered | Promise<Answered>) => {
      try {
        if (this.#answered.length >= MOST_IN_A_ROW) throw new Error("It opens one dialog or menu after another.");
        const [prompt, give] = await decide(this.#answered.length === 0 ? this.#choice : undefined);
        this.#answered.push(prompt);
        await give();
      } catch (error) {
        this.failure ??= error;
        await open.dismiss().catch(() => {});
      }
    };
    app.on("dialog", (dialog) =>
      answer(dialog, (choice) =>
        dialog.kind === "open" ? answerOpen(dialog, app.info.userDataDir, choice) : answerMessage(dialog, choice),
      ),
    );
    app.on("contextmenu", (menu) => answer(menu, (choice) => answerMenu(menu, choice)));
  }

  /** A list that takes the prompts from now on. */
  begin(choice?: number): Prompt[] {
    this.#choice = choice;
    this.#answered = [];
    return this.#answered;
  }
}
