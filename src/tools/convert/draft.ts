/** Writes the script that an exploration amounts to. */
import type { FailOn } from "../../../driver/index.ts";
import type { SuiteTest } from "../../suite/catalog/dialects.ts";
import { scriptSource } from "../drive/script/layout.ts";
import { comment, literal, quote } from "../drive/script/literal.ts";
import { Script } from "../drive/script/script.ts";
import { assertionsOf, tickingIn, withLateChanges } from "./assertions.ts";
import type { Baseline } from "./baseline.ts";
import type { Exploration } from "./explore.ts";
import type { Prompt } from "./prompts.ts";
import { withTagVariables } from "./surfaces.ts";
import { OPEN_MS, type Step } from "./visit.ts";
import { matcherSource, merge, readable } from "./wildcards.ts";

export interface Draft {
  source: string;
  actions: number;
  assertions: number;
}

const WIDTH = 118;
const NOTICE = `A draft by "electrobun-driver convert". It records what the app did on that day, right or wrong.
Review it against the instructions, look at its baseline, and then delete this note.`;

function promptChecks(name: string, first: Prompt | undefined, { event, texts, fields, items }: Prompt): string[] {
  if (event === "contextmenu")
    return items
      .filter((path) => first?.items.includes(path))
      .map((path) => `await expect(${name}).toHaveMenuItem(${path});`);
  const agreed = [
    ...Object.entries(texts).flatMap(([field, text]) => {
      const merged = merge(first?.texts[field] ?? "", text);
      return merged ? `${field}: ${matcherSource(merged)}` : [];
    }),
    ...Object.entries(fields).flatMap(([field, value]) =>
      value !== undefined && literal(value) === literal(first?.fields[field]) ? `${field}: ${literal(value)}` : [],
    ),
  ];
  const line = `expect(${name}).toMatchObject({ ${agreed.join(", ")} });`;
  if (agreed.length === 0) return [];
  return line.length <= WIDTH
    ? [line]
    : [`expect(${name}).toMatchObject({`, ...agreed.map((field) => `  ${field},`), "});"];
}

function baselineLines(id: string, baseline: Baseline | undefined): string[] {
  if (!baseline) return [];
  if ("lacking" in baseline) return comment(`No baseline: ${baseline.lacking}.`);
  const { masks } = baseline;
  const call = (options: string) => `await expect(page).toMatchBaseline(${quote(id)}${options});`;
  if (masks.length === 0) return [call("")];
  const inline = call(`, { mask: [${masks.join(", ")}] }`);
  return inline.length <= WIDTH
    ? [inline]
    : ["const mask = [", ...masks.map((mask) => `  ${mask},`), "];", call(", { mask }")];
}

function leftOutLines(leftOut: Map<string, string>): string[] {
  return [...new Set(leftOut.values())].flatMap((reason) => {
    const sources = [...leftOut].flatMap(([source, why]) => (why === reason ? `  ${source}` : []));
    return comment([`Left out. ${reason}`, ...sources].join("\n"));
  });
}

const ENDINGS = {
  close: "await expect.poll(() => page.isClosed()).toBe(true);",
  quit: "expect(await app.exited()).toMatchObject({ code: 0 });",
};

export function draft(test: SuiteTest, exploration: Exploration, failOn?: FailOn): Draft {
  const { steps, baseline, hasPage, endsByItself, instructions, leftOut, isSlow } = exploration;
  const ticking = tickingIn(steps.slice(1).flatMap(([first]) => (first.action ? (first.ticks ?? []) : first.changes)));
  const script = new Script();
  const options: string[] = [];
  const tagVariables = new Map<string, string>();
  let heldActions = 0;
  const write = (lines: string[], acts = false) => {
    for (const code of lines) script.add({ code: withTagVariables(script, code, tagVariables), acts });
  };
  const asserts = ({ code }: { code: string }) => /^(await )?expect\b/.test(code);

  /** The action, and the answers to what it opens. */
  const play = (first: Step, { action, prompts }: Step) => {
    if (action?.first) write([`await ${action.first};`]);
    const held = action && prompts.some(({ holdsAction }) => holdsAction) && `acted${++heldActions}`;
    if (action) write([`${held ? `const ${held} =` : "await"} ${action.source};`], true);
    for (const [index, prompt] of prompts.entries()) {
      const name = script.opened(prompt.event);
      write(promptChecks(name, first.prompts[index], prompt));
      write([`await ${name}.${prompt.answer};`], true);
    }
    if (held) write([`await ${held};`]);
  };

  const opening = (first: Step, second: Step) => {
    if (!hasPage) {
      play(first, second);
      // The windows that were open on the way may be gone by the end.
      const lasts = (key: string) => !endsByItself || !key.endsWith("windows");
      if (endsByItself) write(["await person.waitForEnd();"]);
      return write(assertionsOf(first, second, ticking, lasts));
    }
    // A prompt can hold up the window, and the script begins only once that is there.
    const [prompt] = second.prompts;
    if (prompt) options.push(`before: ({ app }) => app.once("${prompt.event}", (shown) => shown.${prompt.answer})`);
    // The baseline has the page's fixed text. That of its named parts may come late, and show that it is ready.
    const isWanted = (key: string) => key !== "log" && key !== "text of body in page";
    write(["await page.waitForLoadState();", ...assertionsOf(first, second, ticking, isWanted)]);
    // The body may still be setting up, and fail if its windows are closed before that is done.
    write(assertionsOf(first, second, ticking, (key) => key === "log").slice(-1));
  };

  const later = (first: Step, second: Step) => {
    const { action, ending } = second;
    if (ending === "quit") options.push("quits: true");
    play(first, second);
    // The same locator may now stand for another tag.
    if (second.changes.has("tags")) tagVariables.clear();
    if (ending) write([ENDINGS[ending]]);
    const assertions = assertionsOf(first, second, ticking, (key) => !ending || key === "log");
    write(assertions);
    // With nothing to wait on, the next action would race with what this one has asked of the app.
    const method = second.answered.findLast((one) => first.answered.includes(one));
    if (method && action && !ending && assertions.length + second.prompts.length === 0)
      write([`await ${script.listen("answered", `app.rpc.waitFor(${literal({ type: "response", method })})`)};`]);
    if (second.delayed && !ending) later(first.delayed ?? first, second.delayed);
  };

  for (const [index, [first, second]] of withLateChanges(steps).entries()) {
    const start = script.lines.length;
    (index === 0 ? opening : later)(first, second);
    if (index > 0 && !second.action) write(baselineLines(test.id, baseline));
    // Actions with nothing to check go with the next.
    if (script.lines.slice(start).some(asserts)) write([""]);
  }
  const lines = [
    ...(isSlow ? ["test.slow();", `app.setDefaultTimeout(${OPEN_MS});`] : []),
    ...script.lines.map(({ code }) => code),
    ...leftOutLines(leftOut),
  ];
  const told =
    instructions.length > 0
      ? instructions.map((line) => readable(line).replace(/^(?!\s*(-|\d+\.) )/, "- "))
      : [test.description];
  const source = scriptSource({
    kind: "automate",
    name: test.id,
    lines: lines.at(-1) === "" ? lines.slice(0, -1) : lines,
    options: `{ ${options.join(", ")} }`,
    failOn,
    heading: [NOTICE, "", test.title, ...told].join("\n").trimEnd(),
  });
  const actions = steps.reduce((sum, [, { action, prompts }]) => sum + Number(Boolean(action)) + prompts.length, 0);
  return { source, actions, assertions: script.lines.filter(asserts).length };
}
