/** The tools, as a client sees them. */

import { atMost } from "../drive/at-most.ts";
import { troubleOf } from "../drive/summary.ts";
import { answer, assertElement, drag, fill, pickMenu, press, use, waitForText } from "./actions.ts";
import { type Driven, entryText } from "./driven.ts";
import { fitted } from "./picture.ts";
import { elementFor, isElement, pageFor, REF } from "./refs.ts";
import type { Reply } from "./reply.ts";
import { z } from "./sdk.ts";
import type { Session } from "./session.ts";

export interface Tool {
  description: string;
  input: z.ZodObject;
  readOnly?: boolean;
  run(session: Session, input: never): Promise<Reply>;
}

/** A page that is stuck must not take the client with it. */
const ACTION_MS = 20_000;
const SHOWN = { steady: false, animations: "allow", timeout: 10_000 } as const;

const ref = z.string().regex(REF, "A ref is as in the snapshot, such as w1 or w1e5.");
const element = ref.describe("An element's ref from the snapshot, such as w1e5");
const part = z.int().min(1).default(1).describe("Which part of a long reply");

function tool<Shape extends z.ZodRawShape>(
  description: string,
  shape: Shape,
  run: (session: Session, input: z.infer<z.ZodObject<Shape>>) => Promise<Reply>,
): Tool {
  return { description, input: z.strictObject(shape), run };
}

/** Something that a person does. Its reply says what has changed. */
function action<Shape extends z.ZodRawShape>(
  description: string,
  shape: Shape,
  act: (driven: Driven, input: z.infer<z.ZodObject<Shape>>) => Promise<unknown>,
): Tool {
  return tool(description, shape, async ({ driven }, input) => {
    driven.requireFree();
    driven.prompts.beginAction();
    await atMost(ACTION_MS, act(driven, input));
    return driven.report("changes");
  });
}

const reading = (found: Tool): Tool => ({ ...found, readOnly: true });

function requireAwake({ prompts }: Driven): void {
  if (prompts.dialog) throw new Error("The page stands still in its dialog. Call answer_dialog first.");
}

export const TOOLS: Record<string, Tool> = {
  launch: tool(
    "Builds the project from its current source and starts it, in place of any app that runs. Call it again to restart after an edit. Begins a new recording, and replies with a snapshot.",
    { runtime: z.enum(["headless", "native", "auto"]).optional(), headed: z.boolean().optional() },
    (session, choice) => session.launch(choice),
  ),
  attach: tool(
    "Joins a CEF app that runs already, such as `electrobun dev`, for its pages and pictures. Without a port it finds the app on 9222 to 9232.",
    { port: z.int().min(1).max(65535).optional() },
    (session, { port }) => session.attach(port),
  ),
  close: tool("Ends a launched app, or leaves an attached one.", {}, async (session) => {
    await session.close();
    return { said: "No app runs." };
  }),

  snapshot: reading(
    tool(
      "All that a person sees, as text: the open dialog, each window and webview tag with refs, the menus, trays and notifications.",
      { part },
      async ({ driven }, { part }) => ({ ...(await driven.report("all", false)), part }),
    ),
  ),
  screenshot: reading(
    tool(
      "A picture of a window with its tags drawn in, of a tag, or of an element. By default the first window.",
      { ref: ref.optional() },
      async ({ driven }, { ref }) => {
        const { app } = driven;
        requireAwake(driven);
        const target = isElement(ref) ? (await atMost(ACTION_MS, elementFor(app, ref))).exact : pageFor(app, ref);
        return { ...(await fitted(await app.screenshot(target, SHOWN))), data: driven.question };
      },
    ),
  ),
  log: reading(
    tool(
      "What has happened, oldest first. errors: faults, uncaught errors and failed RPCs. console: what the main process and the pages print.",
      { kind: z.enum(["errors", "rpc", "console", "all"]).default("errors"), last: z.int().min(1).default(50), part },
      async ({ driven }, { kind, last, part }) => {
        const kinds: string[] = kind === "console" ? ["console", "page"] : [kind];
        const entries = driven.timeline
          .all()
          .filter((entry) => kind === "all" || (kind === "errors" ? troubleOf(entry) : kinds.includes(entry.kind)));
        const shown = entries.slice(-last);
        return { said: `${shown.length} of ${entries.length} entries.`, data: shown.map(entryText), part };
      },
    ),
  ),

  click: action(
    "Clicks an element.",
    {
      ref: element,
      button: z.enum(["left", "right", "middle"]).optional(),
      double: z.boolean().optional(),
      modifiers: z.array(z.enum(["Alt", "ControlOrMeta", "Shift"])).optional(),
      position: z.strictObject({ x: z.number(), y: z.number() }).optional().describe("From its top left corner"),
    },
    (driven, { ref, double, ...options }) => use(driven, ref, double ? "dblclick" : "click", [], options),
  ),
  fill: action(
    "Sets a field: a text for an input, a label or labels for a select, true or false for a checkbox.",
    { ref: element, value: z.union([z.string(), z.boolean(), z.array(z.string())]) },
    (driven, { ref, value }) => fill(driven, ref, value),
  ),
  press: action(
    "Presses keys, such as Enter or ControlOrMeta+a: on an element, or where the focus is in a webview (by default the first window). With global, presses a global shortcut.",
    { keys: z.string().min(1), ref: ref.optional(), global: z.boolean().optional() },
    (driven, { keys, ref, global }) => {
      if (global && ref) throw new Error("A global shortcut takes no ref.");
      return global ? driven.send("pressShortcut", keys) : press(driven, keys, ref);
    },
  ),
  hover: action("Puts the pointer on an element.", { ref: element }, (driven, { ref }) =>
    use(driven, ref, "hover", []),
  ),
  drag: action("Drags one element onto another.", { from: element, to: element }, (driven, { from, to }) =>
    drag(driven, from, to),
  ),
  pick_menu: action(
    "Picks a menu item. Without a path, clicks the tray's icon or closes the context menu.",
    {
      path: z
        .union([z.string(), z.array(z.string())])
        .optional()
        .describe('Such as "File > Save", or a list of labels'),
      menu: z
        .string()
        .regex(/^(application|context|tray\d+)$/, "A menu is application, context, or a tray such as tray1.")
        .optional()
        .describe("As in the snapshot. By default the open context menu, or else the application menu"),
    },
    (driven, { path, menu }) => pickMenu(driven, path, menu),
  ),
  close_window: action("Presses a window's close button.", { ref }, ({ app, send }, { ref }) =>
    send("closeWindow", app.browserWindow(pageFor(app, ref)).id),
  ),
  write_clipboard: action("Puts a text on the app's private clipboard.", { text: z.string() }, ({ send }, { text }) =>
    send("writeClipboard", text),
  ),
  answer_dialog: tool(
    "Answers the open dialog: a message box, a file dialog, or a page's alert, confirm, prompt or file chooser. With no argument, presses the default button.",
    {
      button: z.string().optional().describe("A button's label"),
      paths: z.array(z.string()).optional().describe("The files or folders to choose"),
      text: z.string().optional().describe("For a page's prompt"),
      dismiss: z.boolean().optional(),
    },
    async ({ driven }, given) => {
      await atMost(ACTION_MS, answer(driven, given));
      return driven.report("changes");
    },
  ),
  evaluate: tool(
    "Evaluates JavaScript, which may await: in a webview, or in the main process, where `electrobun` is the app's SDK. It is not recorded.",
    {
      code: z.string(),
      in: z
        .string()
        .regex(/^(main|w\d+)$/)
        .optional()
        .describe("main, or a webview's ref. By default the first window"),
    },
    async ({ driven }, { code, in: where }) => {
      const { app, prompts, send } = driven;
      if (where !== "main") requireAwake(driven);
      const work = send("evaluate", where === "main" ? where : app.browserView(pageFor(app, where)).id, code);
      const value = await (prompts.dialog ? work : prompts.unlessAsked(work));
      const { said, data = [] } = await driven.report("changes");
      const result = `Result: ${value ?? "none yet"}`.replace(/.{900}(?=.)/gu, "$&\n");
      return { said, data: [...data.splice(0, driven.question.length), result, ...data] };
    },
  ),

  wait_for: tool(
    "Waits until a text shows in any window or tag, or is gone, or a dialog opens. It is recorded as an assertion.",
    { text: z.string().min(1), gone: z.boolean().default(false), seconds: z.number().positive().max(50).default(5) },
    async ({ driven }, { text, gone, seconds }) => {
      driven.requireFree();
      await waitForText(driven, text, gone, seconds * 1000);
      return driven.report("changes");
    },
  ),
  assert: tool(
    "Adds an assertion to the recording: an element's text, value or tick, or with a window's ref its picture as a baseline.",
    { ref, text: z.string().optional().describe("The whole text or value to wait for. By default what it is now") },
    async ({ driven }, { ref, text }) => {
      requireAwake(driven);
      if (isElement(ref))
        return { said: "It holds.", data: [await atMost(ACTION_MS, assertElement(driven, ref, text))] };
      if (text !== undefined) throw new Error("A text needs an element's ref.");
      await driven.send("checkBaseline", driven.app.browserWindow(pageFor(driven.app, ref)).id);
      return { said: "The window's picture will be saved with the spec, as its baseline." };
    },
  ),
  save_spec: tool(
    "Saves all that was done since the launch as a new Playwright spec in the project, runs it on a fresh app, and says whether it passed.",
    { name: z.string().trim().min(1).max(200).describe("The test's title") },
    (session, { name }) => session.save(name),
  ),
};
