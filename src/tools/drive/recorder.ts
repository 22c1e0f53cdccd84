/**
 * Writes down what a person does. A script starts on a fresh app, so everything since the launch is kept, and Record
 * only says how much of it is the script.
 */
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import type { Locator, Page } from "playwright-core";
import type { App, FailOn } from "../../../driver/index.ts";
import type { Renderer } from "../../../driver/internal.ts";
import { contextOfApp, FAULT_KINDS, saveAtomically } from "../../../driver/internal.ts";
import { baselineFolder } from "../../visual/baseline-file.ts";
import { Names } from "./names.ts";
import { type ScriptParts, scriptSource } from "./script/layout.ts";
import { quote } from "./script/literal.ts";
import { locatorSource } from "./script/locator.ts";
import { fileStem, saveScript } from "./script/save.ts";
import { Script, type Line as Written } from "./script/script.ts";
import type { ScriptView } from "./state.ts";

export interface RecorderSetup {
  /** The suite's test that the script will play. */
  id?: string;
  testDir: string;
  snapshotDir: string;
  /** What the config says. If it says nothing, the script turns it on. */
  failOn?: FailOn;
  /** What the script's `page` fixture will be, if that is open by now. */
  page(): Page | undefined;
}

interface Line extends Written {
  /** Of two lines in a row with one key, `merge` keeps the later. */
  key?: string;
  check?: number;
  /** Its name is the call's argument, and is settled when the script is saved. */
  baseline?: { png: Buffer; renderer: Renderer; savedAs?: string };
}

export class Recorder {
  readonly #names: Names;
  readonly #script = new Script();
  /** The lines of the script while it is not recording. */
  #kept: Line[] | undefined = [];
  #name: string;
  #checks = 0;
  #saved: { path: string; source: string } | undefined;

  constructor(
    private readonly app: App,
    private readonly setup: RecorderSetup,
  ) {
    this.#name = setup.id ?? "recording";
    this.#names = new Names(app, this.#script);
    if (!app.info.hasAgent) return;
    app.on("contextmenu", (menu) => this.opened("contextmenu", menu));
    const [dialog, menu] = [app.pendingDialog(), app.contextMenu()];
    if (dialog) this.opened("dialog", dialog);
    if (menu) this.opened("contextmenu", menu);
  }

  get #lines(): Line[] {
    return this.#script.lines;
  }

  set #lines(lines: Line[]) {
    this.#script.lines = lines;
  }

  get names(): Names {
    // The fixture waits for its window before the script's first line.
    const page = this.#lines.length === 0 && this.setup.page();
    if (page) this.#names.set(page, "page");
    return this.#names;
  }

  async locator(locator: Locator): Promise<string> {
    return `${await this.names.of(locator.page())}.${locatorSource(locator)}`;
  }

  /** Records an action, unless it fails. */
  async act(code: string, act: () => Promise<unknown>): Promise<Line> {
    const line = { code, acts: true };
    this.#lines.push(line);
    await act().catch((error) => {
      this.remove(line);
      throw error;
    });
    return line;
  }

  get last(): Line | undefined {
    return this.#lines.at(-1);
  }

  before(line: Line): Line | undefined {
    return this.#lines[this.#lines.indexOf(line) - 1];
  }

  merge(line: Line, key: string, code: string): void {
    const before = this.before(line);
    if (before?.key === key) this.#lines = this.#lines.filter((other) => other !== before);
    Object.assign(line, { key, code });
  }

  remove(line: Line): void {
    this.#lines = this.#lines.filter((other) => other !== line);
    this.#kept = this.#kept?.filter((other) => other !== line);
  }

  /** The script has to listen before the action that caused this. */
  opened(event: "dialog" | "contextmenu", subject: object): void {
    this.#names.set(subject, this.#script.opened(event));
  }

  /** Puts a line before the last action. */
  prepare(code: string): Line {
    return this.#script.prepare(code);
  }

  check(code: string, baseline?: Line["baseline"]): void {
    this.#lines.push({ code, baseline, check: ++this.#checks });
    this.#kept &&= [...this.#lines];
  }

  removeCheck(id: number): void {
    const line = this.#lines.find(({ check }) => check === id);
    if (line) this.remove(line);
  }

  setRecording(on: boolean): void {
    if (!on) this.#requireNoDialog("stop recording");
    this.#kept = on ? undefined : [...this.#lines];
  }

  rename(name: string): void {
    if (!name.trim()) throw new Error("A script needs a name.");
    this.#name = name.trim();
  }

  view(): ScriptView {
    const { source, lines } = this.#render();
    const checks = lines.flatMap(({ code, check }) => code.split("\n").map(() => check));
    const all = source.trimEnd().split("\n");
    const first = all.length - 1 - checks.length;
    return {
      name: this.#name,
      recording: !this.#kept,
      lines: all.map((code, index) => ({ code, check: checks[index - first] })),
      savedAs: this.#saved?.source === source ? this.#saved.path : undefined,
      isEmpty: lines.length === 0,
    };
  }

  /** Writes the script and its baselines, over no file that exists. Returns the script's path. */
  save(): string {
    const { source, lines, baselines } = this.#render();
    if (this.#saved?.source === source) return this.#saved.path;
    if (lines.length === 0) throw new Error("There is nothing to save: no use of the app is recorded.");
    this.#requireNoDialog("save");
    if (this.setup.id && !lines.some(({ check }) => check)) {
      throw new Error("A script for a suite's test has to assert something. Add an assertion on a text or a baseline.");
    }
    for (const [baseline, name] of baselines) {
      if (!baseline.savedAs) saveAtomically(this.#baselinePath(baseline.renderer, name), baseline.png);
      baseline.savedAs = name;
    }
    this.#saved = { path: relative(".", saveScript(this.setup.testDir, this.#name, source)), source };
    return this.#saved.path;
  }

  #requireNoDialog(what: string): void {
    const dialog = this.app.pendingDialog();
    if (dialog) throw new Error(`Answer ${dialog} before you ${what}: a script that leaves a dialog open fails.`);
  }

  #baselinePath(renderer: Renderer, name: string): string {
    return join(this.setup.snapshotDir, baselineFolder(renderer), `${name}.png`);
  }

  /** Every kind of fault fails the script, but those that the app has shown already. */
  #strictness(): Pick<ScriptParts, "failOn" | "heading"> {
    if (this.setup.failOn) return {};
    const faults = this.app.faults();
    const seen = FAULT_KINDS.filter((kind) => faults.some((fault) => fault.kind === kind));
    if (seen.length === 0) return { failOn: "all" };
    return {
      failOn: FAULT_KINDS.filter((kind) => !seen.includes(kind)),
      heading: `The app had faults of these kinds: ${seen.join(", ")}. Once they are fixed, set failOn to "all".`,
    };
  }

  #render() {
    const baselines = new Map<NonNullable<Line["baseline"]>, string>();
    const nameOf = ({ renderer, savedAs }: NonNullable<Line["baseline"]>) => {
      const stem = fileStem(this.#name).slice(0, 70);
      const isTaken = (name: string) =>
        [...baselines.values()].includes(name) || existsSync(this.#baselinePath(renderer, name));
      let name = savedAs ?? stem;
      for (let count = 2; !savedAs && isTaken(name); count++) name = `${stem}-${count}`;
      return name;
    };
    const lines = (this.#kept ?? this.#lines).map(({ code, check, baseline }) => {
      if (baseline) baselines.set(baseline, nameOf(baseline));
      return { code: baseline ? `${code}(${quote(baselines.get(baseline) as string)});` : code, check };
    });
    const { id } = this.setup;
    const quits = id && !this.#kept && contextOfApp(this.app).life.quitting ? "{ quits: true }" : undefined;
    const body = lines.flatMap(({ code }) => code.split("\n"));
    const source = scriptSource({
      kind: id ? "automate" : "test",
      name: id ?? this.#name,
      lines: body,
      options: quits,
      ...this.#strictness(),
    });
    return { source, lines, baselines };
  }
}
