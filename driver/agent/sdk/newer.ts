/** What the agent does with an Electrobun that is newer than the driver. */
import { readFileSync } from "node:fs";
import { lostHooks, signaturesOf } from "../../protocol/symbols.ts";
import type { Agent } from "../core/agent.ts";
import { ffi } from "../core/memory.ts";
import type { Declared, Fn } from "../core/seam.ts";
import { RealCore } from "./real-core.ts";

const FOR_GPU = /wgpu|WGPU|^ui[A-Z]/;
/** Declared, and never called by the SDK on `headless`. In 2.x the last two are the real core's business. */
const NEVER_CALLED = ["testFFI2", "initWebview", "setNextWebviewFlags"];
/** The types that a handler can tell apart. All others arrive as numbers. */
const KINDS = ["cstring", "function", "bool", "u64", "i64", "void"] as const;

const kindOf = (type: number) => KINDS.find((kind) => ffi.FFIType[kind] === type) ?? "number";
const kindNamed = (name: string) => kindOf(ffi.FFIType[(name === "fn" ? "function" : name) as "void"]);

/** How many arguments a symbol has after those that its handler knows. Nothing, if the handler would misread it. */
function addedArguments({ name, args, returns }: Declared): number | undefined {
  const counts = signaturesOf(name).flatMap((signature) => {
    const [list = "", result = "void"] = signature.split(": ");
    const known = list.match(/\w+/g) ?? [];
    const fits = known.every((type, at) => at < args.length && kindNamed(type) === kindOf(args[at] as number));
    return fits && kindNamed(result) === kindOf(returns) ? args.length - known.length : [];
  });
  return counts.length > 0 ? Math.min(...counts) : undefined;
}

/** The app's bundle, which holds its SDK. */
export const appSource = () => readFileSync(Bun.main, "latin1");

export function serveNewerSdk({ seam, channel, handover, settings }: Agent): void {
  const core = settings.coreLibrary ? new RealCore(settings.coreLibrary, seam) : undefined;
  const noted = new Set<string>();
  const note = (text: string) => void (noted.size < noted.add(text).size && channel.report("skipped", text));
  const declared = new Set<string>();
  const unserved: string[] = [];
  // By this the driver's tests hold the table of symbols and the handlers together.
  Object.assign(handover, { unserved });

  const unknown =
    (symbol: Declared): Fn =>
    (...args) => {
      const { name, library, returns } = symbol;
      const answer = library === "core" ? core?.call(symbol, args) : undefined;
      if (answer && "result" in answer) {
        note(`The headless runtime does not know ${name}, so Electrobun's own core library answers that call.`);
        return answer.result;
      }
      const why = answer ? ` Electrobun's core library cannot answer it here: ${answer.refusal}.` : "";
      // A result cannot be made up. A call that has none, such as a new setting for each webview, can be left out.
      if (kindOf(returns) !== "void") seam.refuse(name, why);
      note(`The headless runtime does not know ${name}, so it skips that call. Run on native for its effect.${why}`);
    };

  seam.standIn = (symbol, served) => {
    const { name } = symbol;
    declared.add(name);
    if (!served) {
      if (seam.native || FOR_GPU.test(name) || NEVER_CALLED.includes(name)) return undefined;
      unserved.push(name);
      return unknown(symbol);
    }
    const added = addedArguments(symbol);
    if (added === 0) return undefined;
    return (...args) => {
      if (!added)
        seam.fail(`This Electrobun's ${name} has another signature than the driver knows. Look for a newer driver.`);
      if (!seam.native) note(`The headless runtime ignores the arguments that this Electrobun has added to ${name}.`);
      return served(...args);
    };
  };

  seam.onLoaded = () => {
    // What takes a symbol's place is a new one, so only then is the app's source read.
    const source = [...declared].some((name) => signaturesOf(name).length === 0) ? appSource() : undefined;
    const lost = lostHooks(declared, seam.native, source);
    if (Object.keys(lost).length > 0) channel.report("lostHooks", lost);
  };
}
