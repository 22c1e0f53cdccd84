/** `test --manual`: a person uses the app, and gives Start and the verdict at the terminal. */

import type { Dialog } from "../../../driver/index.ts";
import { messageOf } from "../../../driver/internal.ts";
import type { Verdict } from "../app/index.ts";
import type { Body } from "../catalog/body.ts";
import { reportTitle } from "../catalog/dialects.ts";
import { errorAt } from "../catalog/stack.ts";
import { giveVerdict } from "../catalog/verdict.ts";
import { play } from "./play.ts";
import type { Session } from "./session.ts";
import { Terminal } from "./terminal.ts";

const ACTIONS = ["pass", "fail", "retest"] as const;

async function askVerdict(terminal: Terminal): Promise<Verdict> {
  for (;;) {
    const [, word = "", notes = ""] =
      /^(\w*)[\s:]*(.*)$/.exec(await terminal.ask("[p]ass, [f]ail or [r]etest, then any notes: ")) ?? [];
    const action = ACTIONS.find((name) => [name, name[0]].includes(word.toLowerCase()));
    if (action) return { action, notes };
  }
}

/** The agent keeps native dialogs from showing, so they are answered here. */
async function askDialog(terminal: Terminal, dialog: Dialog): Promise<void> {
  const question =
    dialog.kind === "open"
      ? "The app asks for files. Their paths, with | between them, or nothing to cancel: "
      : `The app asks "${dialog.title}": ${dialog.message}\nOne of ${dialog.buttons.join(", ")}, or nothing to dismiss: `;
  for (;;) {
    const answer = await terminal.ask(question).catch(() => "");
    if (!answer) return dialog.dismiss();
    try {
      return await (dialog.kind === "open" ? dialog.choose(answer.split(/\s*\|\s*/)) : dialog.accept(answer));
    } catch (error) {
      await terminal.say(messageOf(error));
    }
  }
}

export async function playByHand(session: Session, socket: string): Promise<void> {
  const terminal = new Terminal(socket);
  const { test, app } = session;
  const shown = new WeakMap<Body, number>();
  const showInstructions = async (body: Body) => {
    const from = shown.get(body) ?? 0;
    shown.set(body, body.instructions.length);
    for (const line of body.instructions.slice(from)) await terminal.say(`  - ${line}`);
  };
  app.on("dialog", (dialog) => askDialog(terminal, dialog).catch(() => {}));

  async function perform(): Promise<Verdict> {
    const { body } = session;
    await terminal.say(
      `\n${[reportTitle(test), test.description, ...test.platformCaveats].filter(Boolean).join("\n")}`,
    );
    if (/showInstructions|waitForReady|waitForUserAction/.test(test.raw.run ?? "")) {
      await body.begin();
      await body.until(() => body.over || body.waitsFor !== undefined);
    }
    await showInstructions(body);
    await terminal.ask("Press Enter to start. ");
    await body.start();
    for (;;) {
      const verdict = await askVerdict(terminal);
      if (verdict.action === "fail") throw errorAt(test.place, `The verdict was fail. ${verdict.notes}`.trim());
      if (verdict.action === "retest") return verdict;
      await giveVerdict(body, verdict);
      if (body.over) return verdict;
      await showInstructions(body);
    }
  }

  try {
    await play(session, { perform, maxAttempts: Number.POSITIVE_INFINITY, quits: true });
  } finally {
    terminal.close();
  }
}
