/**
 * A WebKit view's own dialogs. WebKitGTK would show `beforeunload` to a person and hang the page, and Playwright's
 * stand-ins for the others need a request that a Content Security Policy or an https page forbids. Here the page stops
 * at a `debugger` statement until the dialog is answered.
 */
import type { Page } from "playwright-core";
import { core, serverSide } from "./contract.ts";
import { sessionOf } from "./webkit-session.ts";

interface Question {
  type: "alert" | "confirm" | "prompt" | "beforeunload";
  message: string;
  defaultValue?: string;
}

interface Answer {
  accept?: boolean;
  promptText?: string;
}

interface Server {
  browserContext: { dialogManager: { dialogDidOpen(dialog: object): void } };
  delegate: { _onBridgeDialog(question: Question): Promise<Answer> };
}

/** Runs in each frame. */
function askThroughDebugger(): void {
  const mark = Symbol.for("electrobun-driver.dialogs");
  if (mark in window) return;
  Object.assign(window, { [mark]: true });
  const ask = (type: Question["type"], message: unknown = "", defaultValue: unknown = ""): Answer => {
    const driversDialog = {
      question: { type, message: String(message), defaultValue: String(defaultValue) },
      answer: {},
    };
    // biome-ignore lint/suspicious/noDebugger: the driver reads and sets `driversDialog` while the page stands here.
    debugger;
    return driversDialog.answer;
  };
  const dialogs = {
    alert: (message: unknown) => void ask("alert", message),
    confirm: (message: unknown) => Boolean(ask("confirm", message).accept),
    prompt(message: unknown, defaultValue: unknown = "") {
      const { accept, promptText = String(defaultValue) } = ask("prompt", message, defaultValue);
      return accept ? promptText : null;
    },
  };
  for (const [name, value] of Object.entries(dialogs)) Object.defineProperty(window, name, { value, writable: true });

  // An event that has been cancelled cannot be made good again, so the engine must never see the page's wish.
  const [later, stop] = [setTimeout.bind(window), window.stop.bind(window)];
  const asked = new WeakSet<Event>();
  function wish(this: Event): void {
    if (asked.has(this) || !this.isTrusted) return;
    asked.add(this);
    if (!ask("beforeunload").accept) later(stop);
  }
  Object.defineProperties(BeforeUnloadEvent.prototype, {
    preventDefault: { value: wish, configurable: true, writable: true },
    returnValue: {
      get: () => "",
      set(this: Event, text) {
        if (text !== "") wish.call(this);
      },
      configurable: true,
    },
  });
  const holdBack = () => {
    const handler = window.onbeforeunload;
    if (!handler || mark in handler) return;
    const quiet = (event: BeforeUnloadEvent) => void (handler.call(window, event) == null || wish.call(event));
    window.onbeforeunload = Object.assign(quiet, { [mark]: true });
  };
  addEventListener("beforeunload", holdBack, true);
}

/** Has Playwright tell of a dialog. Its back end knows no `beforeunload`, so that one goes in as a `confirm`. */
export function openDialog(page: Page, question: Question): Promise<Answer> {
  const { delegate, browserContext } = serverSide<Server>(page);
  if (question.type !== "beforeunload") return delegate._onBridgeDialog(question);
  const { dialogManager } = browserContext;
  const { dialogDidOpen } = dialogManager;
  dialogManager.dialogDidOpen = (dialog) =>
    dialogDidOpen.call(dialogManager, Object.assign(dialog, { _type: question.type }));
  const answered = delegate._onBridgeDialog({ ...question, type: "confirm" });
  dialogManager.dialogDidOpen = dialogDidOpen;
  return answered;
}

export async function relayDialogs(page: Page): Promise<void> {
  if (!core.holds("dialogs")) return;
  const session = sessionOf(page);
  const call = (targetId: string, method: string, params?: object) =>
    session.call<{ result?: { value?: Question } }>(`Debugger.${method}`, params, targetId).catch(() => undefined);
  session.on("paused", async (targetId, { callFrames: [frame] }) => {
    const run = (expression: string) =>
      call(targetId, "evaluateOnCallFrame", { callFrameId: frame?.callFrameId, expression, returnByValue: true });
    // The app's own `debugger` statements are passed over.
    const question = (await run(`typeof driversDialog === "object" && driversDialog.question`))?.result?.value;
    const answer = question && (await openDialog(page, question).catch(() => undefined));
    if (answer) await run(`driversDialog.answer = ${JSON.stringify(answer)}`);
    await call(targetId, "resume");
  });
  const listen = (targetId: string) =>
    Promise.all([
      call(targetId, "enable"),
      call(targetId, "setBreakpointsActive", { active: true }),
      call(targetId, "setPauseOnDebuggerStatements", { enabled: true }),
    ]);
  session.on("target", listen);
  await Promise.all([listen(session.targetId), page.addInitScript(askThroughDebugger)]);
  for (const frame of page.frames()) frame.evaluate(askThroughDebugger).catch(() => {});
}
