/** Reads a project's scripts, from package.json and hutch.config.ts, as lists of commands. */
import type { HutchConfig } from "./hutch.ts";
import { manifestOf } from "./workspace.ts";

const RUNS_SCRIPT = /^(?:(?:bun|pnpm|yarn|hutch)(?: pm)?(?: run)?|npm(?: run(?:-script)?)?)(?: --[\w-]+)* ([\w:.-]+)$/;
/** What comes before a package's program, which the driver puts on the PATH. */
const RUNS_PROGRAM = /^hutch (?:pm exec|pm x|x)(?: --)? |^(?:bunx|bun x) (?:--bun )?(?![^ ]*@)/;
const RUNS_ELECTROBUN = /(?:^|[\s/"'])electrobun(?:@\S+)? (?:build|dev|run)\b/;
/** Steps that make nothing for the app: installs, checks, and what never ends. */
const NO_BUILD = [
  /^(?:bun|npm|pnpm|yarn|hutch)(?: pm)? (?:install|i|ci|test)\b|^yarn$|\belectrobun (?:prepare|sync)\b/,
  /^(?:eslint|biome|oxlint|prettier|vitest|jest|svelte-check|echo|concurrently|wait-on|pkill|killall)\b|--noEmit\b/,
  /--watch\b| -w$|^vite(?!.* build\b)(?: |$)|&$/,
];

const quoted = (word: string) => (/^[\w@%+=:,./-]+$/.test(word) ? word : JSON.stringify(word));

export class Scripts {
  readonly #own: Record<string, string>;
  readonly #hutch: Record<string, string>;

  constructor(folder: string, hutch?: HutchConfig) {
    this.#own = manifestOf(folder).scripts ?? {};
    const lines = Object.entries(hutch?.scripts ?? {}).map(([name, script]) => [
      name,
      Array.isArray(script) ? script.map(quoted).join(" ") : String(script),
    ]);
    this.#hutch = Object.fromEntries(lines);
  }

  get names(): string[] {
    return Object.keys({ ...this.#own, ...this.#hutch });
  }

  /** A script's commands in order. `deep` opens every script that it runs, and not only those that cannot stay whole. */
  steps(name: string, deep = false, callers: string[] = []): string[] {
    if (callers.includes(name)) return [];
    const text = [this.#own[`pre${name}`], this.#hutch[name] ?? this.#own[name]].filter(Boolean).join(" && ");
    const parts = text.match(/(?:"[^"]*"|'[^']*'|\([^)]*\)|(?!&&)[^;])+?(?=&&|;|$)/g) ?? [];
    return parts.flatMap((part) => {
      const step = part.replace(/^&/, "").trim().replace(RUNS_PROGRAM, "");
      const called = RUNS_SCRIPT.exec(step)?.[1];
      // Neither Hutch nor Cottontail need be at hand where the tests run.
      if (!called || !this.names.includes(called))
        return step.replace(/^(?:hutch|cottontail)(?: run)? (?=\S+\.\w+\b)/, "bun ") || [];
      const inner = this.steps(called, true, [...callers, name]);
      const whole = !deep && !step.startsWith("hutch") && inner.every((one) => builds(one) && !startsApp(one));
      return whole ? step : deep ? inner : enclosed(this.steps(called, false, [...callers, name]));
    });
  }
}

/** A script's `cd` ends with the script. */
function enclosed(steps: string[]): string[] {
  const moves = steps.some((step) => step.startsWith("cd ")) && !steps.some(startsApp);
  return moves ? [`(${steps.filter(builds).join(" && ")})`] : steps;
}

export const startsApp = (step: string) => RUNS_ELECTROBUN.test(step);
export const builds = (step: string) => !NO_BUILD.some((pattern) => pattern.test(step));
