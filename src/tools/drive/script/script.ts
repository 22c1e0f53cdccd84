/** The body of a script as it is written, for the recorder and for `convert`: its statements and their variables. */
import { literal, quote } from "./literal.ts";

export interface Line {
  /** One statement, or several that stand or fall together. */
  code: string;
  /** Whether it can set off a dialog or a menu. */
  acts?: boolean;
  /** Its variable. */
  declares?: string;
  /** The action that it listens for. */
  cause?: Line;
}

const PROMPT_NAMES = { dialog: ["asked", "dialog"], contextmenu: ["shown", "menu"] } as const;

/** Whether the source names a variable, other than in a string or a comment. */
export function uses(code: string, name: string): boolean {
  return new RegExp(`(?<![\\w.$])${name}\\b(?!:)`).test(code.replace(/"(?:\\.|[^"\\])*"|\/\/.*/g, ""));
}

/** The locator of one of a page's `count` webview tags. A tag's id is a number that Electrobun gives anew on each run. */
export function tagSource(index: number, count: number, host = "page"): string {
  return `${host}.locator("electrobun-webview")${count > 1 ? `.nth(${index})` : ""}`;
}

/** "File > Save" where that names the item, and otherwise a list. */
export function pathSource(path: string | (string | number)[]): string {
  const isPlain = Array.isArray(path) && path.every((part) => typeof part === "string" && !part.includes(">"));
  return literal(isPlain ? path.join(" > ") : path);
}

export class Script<Kept extends Line = Line> {
  lines: Kept[] = [];
  readonly #taken = new Set<string>();

  add(line: Line, at = this.lines.length): Line {
    this.lines.splice(at, 0, line as Kept);
    return line;
  }

  /** Returns the variable: `stem`, or `stem2` if that is taken, and so on. */
  declare(stem: string, value: string): string {
    const name = this.#fresh(stem);
    this.add({ code: `const ${name} = ${value};`, declares: name });
    return name;
  }

  /** Puts a line before the last action. */
  prepare(code: string, declares?: string): Line {
    const at = this.lines.findLastIndex(({ acts }) => acts);
    return this.add({ code, declares, cause: this.lines[at] }, Math.max(0, at));
  }

  /** Listens from before the action that has opened a dialog or a menu, and returns the variable of that. */
  opened(event: keyof typeof PROMPT_NAMES): string {
    const [promise, stem] = PROMPT_NAMES[event];
    return this.declare(stem, `await ${this.listen(promise, `app.waitForEvent(${quote(event)})`)}`);
  }

  /** Begins a wait before the last action, and returns the variable of its promise. */
  listen(stem: string, wait: string): string {
    const name = this.#fresh(stem);
    this.prepare(`const ${name} = ${wait};`, name);
    return name;
  }

  #fresh(stem: string): string {
    let name = stem;
    for (let count = 2; this.#taken.has(name); count++) name = `${stem}${count}`;
    this.#taken.add(name);
    return name;
  }
}
