/** The text that the bridge runs in pages. */
import { Script } from "node:vm";
import { core } from "../../playwright/contract.ts";
import { BRIDGE_EVENT, WEBVIEW_ID } from "../../protocol/bridge.ts";
import { INPUT_PART } from "./input/script.ts";
import { keepBlanks } from "./page/blank.ts";
import { describe } from "./page/describe.ts";
import { askDialogs } from "./page/dialogs.ts";
import { enter } from "./page/enter.ts";
import { watchFrames } from "./page/frames.ts";
import { watchIndirectFiles } from "./page/indirect-files.ts";
import { watchOutput } from "./page/output.ts";

/** The global through which scripts come in. */
export const ENTRY = "__electrobunDriver";

/** A page may use these names for its own things, as a map's code does with `Map`. */
const BUILT_INS = "Array, Map, Object, Promise, Set";

/** The library takes C strings, and 1.x on Windows reads a preload as Latin-1. */
export function ascii(script: string): string {
  return script.replace(/[^\t\n\r -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** What runs first in each document. The agent fills in `WEBVIEW_ID`. */
export function firstScript(key: string, systemOnly: boolean): string {
  core.needs("bridge");
  const given = JSON.stringify({ name: ENTRY, key, event: BRIDGE_EVENT, systemOnly });
  // The first takes `fetch` before the second wraps it.
  const parts = [watchIndirectFiles, watchOutput, askDialogs, keepBlanks, watchFrames, INPUT_PART];
  const call = `(${enter})({ ...${given}, webviewId: ${WEBVIEW_ID} }, ${describe}, [${parts}])`;
  return ascii(`((${BUILT_INS}) => ${call})(${BUILT_INS});`);
}

/** A script as a function that takes its globals from `this`, for a frame that forbids `eval`. */
export const inScope = (script: string) => `function () { with (this) ${script} }`;

function parses(code: string): boolean {
  try {
    return Boolean(new Script(code));
  } catch {
    return false;
  }
}

/** A function that gives the value of `code`, if that is one expression. */
export function ofExpression(code: string): string | undefined {
  const expression = code.replace(/[\s;]+$/, "");
  return parses(`(${expression}\n)`) && parses(`[${expression}\n]`) ? `(() => (${expression}\n))` : undefined;
}

/** How many places are tried as the start of the last statement. */
const MAX_CUTS = 50;

/** A function that does what `eval(code)` does, as nearly as that can be done where `eval` is forbidden. */
export function ofScript(code: string): string | undefined {
  const whole = ofExpression(code);
  if (whole || !parses(code)) return whole;
  const cuts = [...code.matchAll(/[;}]/g)].map(({ index }) => index + 1).slice(-MAX_CUTS);
  const cut = cuts.find((at) => ofExpression(code.slice(at)) && parses(code.slice(0, at)));
  const body = cut ? `${code.slice(0, cut)}\nreturn ${ofExpression(code.slice(cut))}()` : code;
  return `(() => ${ENTRY}.mayEvaluate() ? window.eval(${JSON.stringify(code)}) : (() => {${body}\n})())`;
}
