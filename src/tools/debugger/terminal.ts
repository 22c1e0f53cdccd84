/** `debug --terminal`. Each command has ended before the next is read, so that they can be piped. */
import { createInterface } from "node:readline";
import { listOf, messageOf } from "../../../driver/internal.ts";
import type { State } from "../drive/state.ts";
import { hasFailed } from "../drive/summary.ts";
import {
  listText,
  nativeText,
  printable,
  standing,
  stepText,
  timelineText,
  viewsText,
} from "../drive/terminal-text.ts";
import type { DebugSession } from "./session.ts";

/** Its arguments, what it does, and the function that does it and gives the lines to print. */
type Command = [usage: string, help: string, run: (rest: string) => unknown];

const SHORT: Record<string, string> = { s: "step", c: "continue", r: "restart", l: "list", q: "quit", "?": "help" };

function numberIn(text: string, usage: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new Error(`This needs a number: ${usage}`);
}

function commandsOf(
  session: DebugSession,
  moved: (move: Promise<unknown>) => Promise<string[]>,
): Record<string, Command> {
  const { send } = session;
  const tray = () => session.state.native?.trays[0]?.id ?? 0;
  const commands: Record<string, Command> = {
    step: ["", "run the next step", () => moved(send("step"))],
    continue: ["", "run to the end, or to a failure", () => moved(send("continue"))],
    to: ["LINE", "run to the step on this line", (rest) => moved(send("runTo", numberIn(rest, "to LINE")))],
    restart: [
      "[TEST]",
      "start again, or start another of the tests",
      (rest) => {
        const test = rest ? numberIn(rest, "restart [TEST]") - 1 : undefined;
        if (test !== undefined && !session.state.tests[test]) throw new Error(`There is no test ${rest}. See: tests`);
        return moved(send("restart", { test }));
      },
    ],
    list: ["", "the steps so far, and the lines ahead", () => listText(session.state)],
    tests: ["", "the tests that match", () => session.state.tests.map(({ label }, index) => `${index + 1}. ${label}`)],
    views: ["", "the webviews and their ids", () => viewsText(session.state)],
    view: [
      "[#ID] CODE",
      "evaluate in a webview, by default the first window's",
      (rest) => {
        const [, id, code = ""] = /^(?:#(\d+)\s+)?(.*)$/s.exec(rest) ?? [];
        return send("evaluate", Number(id ?? session.state.windows[0]?.webviews[0]?.id ?? 0), code);
      },
    ],
    main: ["CODE", "evaluate in the main process, with electrobun", (code) => send("evaluate", "main", code)],
    script: [
      "CODE",
      "evaluate as a script, with app, page, view(id) and expect",
      (code) => send("evaluate", "script", code),
    ],
    native: ["", "the dialog, menus, trays, shortcuts, notifications and clipboard", () => nativeText(session.state)],
    timeline: ["", "RPC, native events and both consoles", () => timelineText(session.timeline)],
    accept: [
      "[BUTTON]",
      "press a button of the message box",
      (label) => moved(send("answer", { button: label || (session.state.dialog?.defaultId ?? 0) })),
    ],
    choose: [
      "PATH [| PATH]",
      "answer the file dialog",
      (rest) => moved(send("answer", { paths: rest.split(/\s*\|\s*/) })),
    ],
    dismiss: ["", "close the dialog", () => moved(send("answer", "dismiss"))],
    menu: [
      "File > Save",
      "pick from the open context menu, or else the application menu",
      (path) => moved(send("pickMenuItem", session.state.native?.contextMenu ? "context" : "application", path)),
    ],
    tray: [
      "[ITEM]",
      "click the first tray's icon, or pick from its menu",
      (path) => moved(path ? send("pickMenuItem", tray(), path) : send("clickTray", tray())),
    ],
    shortcut: ["KEYS", "press a global shortcut", (keys) => moved(send("pressShortcut", keys))],
    approve: [
      "",
      "make the failed pictures the baselines",
      async () => {
        const paths = session.state.baselines.map(({ path }) => path);
        for (const path of paths) await send("approve", path);
        return `Approved ${listOf(paths)}.`;
      },
    ],
    help: [
      "",
      "this list",
      () => Object.entries(commands).map(([name, [usage, help]]) => `${`${name} ${usage}`.padEnd(22)}${help}`),
    ],
    quit: ["", "close the app and stop", () => session.quit()],
  };
  return commands;
}

export async function runTerminal(session: DebugSession): Promise<void> {
  const print = (output: unknown) => {
    for (const line of [output ?? []].flat()) console.log(printable(String(line)));
  };
  // A reader such as `head` may leave early.
  process.stdout.on("error", () => session.quit());
  let told: string[] = [];
  session.watch(({ fresh }) => {
    if (fresh) told = [];
  });
  /** Waits until the run stands still, and tells of the steps that have ended meanwhile. */
  const moved = async (move: Promise<unknown>) => {
    await move;
    await session.until(({ phase }: State) => phase !== "starting" && phase !== "running");
    const { state } = session;
    const ended = state.steps.flatMap((step, index) => (step.state === "waiting" ? [] : stepText(step, index)));
    const news = ended.filter((line) => !told.includes(line));
    told = ended;
    return [...news, ...standing(state)];
  };
  const commands = commandsOf(session, moved);

  const { tests, chosen } = session.state;
  print(`Debugging ${chosen?.label}`);
  print(`"help" lists the commands${tests.length > 1 ? ', and "tests" the other tests that match' : ""}.`);
  print(await moved(Promise.resolve()));

  const { isTTY } = process.stdin;
  const input = createInterface({ input: process.stdin, output: isTTY ? process.stdout : undefined, prompt: "> " });
  let open = true;
  input.on("SIGINT", () => process.emit("SIGINT")).on("close", () => (open = false));
  void session.ended.then(() => input.close());
  input.prompt();
  for await (const line of input) {
    const [, word = "", rest = ""] = /^\s*(\S*)\s*(.*?)\s*$/s.exec(line) ?? [];
    const name = Object.hasOwn(SHORT, word) ? (SHORT[word] as string) : word;
    if (name === "quit") break;
    if (name && !isTTY) print(`> ${line}`);
    try {
      if (name && !Object.hasOwn(commands, name)) throw new Error(`There is no command "${word}". "help" lists them.`);
      print(await commands[name]?.[2](rest));
    } catch (error) {
      print(`Error: ${messageOf(error)}`);
    }
    if (open) input.prompt();
  }
  if (session.state.phase === "paused" && !hasFailed(session.state))
    print("Stopped before the test's end, so it has no result.");
  session.quit();
}
