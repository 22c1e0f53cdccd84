/** Writes down what a person does, and saves it as a script. */
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import type { Locator, Page } from "playwright-core";
import type { App, FailOn } from "../../../driver/index.ts";
import type { Renderer } from "../../../driver/internal.ts";
import { contextOfApp, FAULT_KINDS, saveAtomically } from "../../../driver/internal.ts";
import { baselineFolder } from "../../visual/baseline-file.ts";
import { Names } from "./names.ts";
import { type Line, Recording } from "./recording.ts";
import { type ScriptParts, scriptSource } from "./script/layout.ts";
import { quote } from "./script/literal.ts";
import { locatorSource } from "./script/locator.ts";
import { fileStem, saveScript } from "./script/save.ts";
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

/** Its name is its call's argument, and is settled when the script is saved. */
interface Baseline {
  png: Buffer;
  renderer: Renderer;
  savedAs?: string;
}

export class Recorder {
  readonly recording = new Recording();
  readonly #names: Names;
  readonly #baselines = new Map<Line, Baseline>();
  #name: string;
  /** `count` is the number that its file and its title got, because the name was taken. */
  #saved: { path: string; source: string; name: string; count: number } | undefined;

  constructor(
    private readonly app: App,
    private readonly setup: RecorderSetup,
  ) {
    this.#name = setup.id ?? "recording";
    this.#names = new Names(app, this.recording);
    if (!app.info.hasAgent) return;
    app.on("contextmenu", (menu) => this.opened("contextmenu", menu));
    const [dialog, menu] = [app.pendingDialog(), app.contextMenu()];
    if (dialog) this.opened("dialog", dialog);
    if (menu) this.opened("contextmenu", menu);
  }

  get names(): Names {
    // The fixture waits for its window before the script's first line.
    const page = this.recording.lines.length === 0 && this.setup.page();
    if (page) this.#names.set(page, "page");
    return this.#names;
  }

  async locator(locator: Locator): Promise<string> {
    return `${await this.names.of(locator.page())}.${locatorSource(locator)}`;
  }

  /** Records an action, unless it fails. */
  async act(code: string, act: () => Promise<unknown>): Promise<Line> {
    const line = this.recording.add({ code, acts: true });
    await act().catch((error) => {
      this.recording.forget(line);
      throw error;
    });
    return line;
  }

  /** The script has to listen before the action that caused this. */
  opened(event: "dialog" | "contextmenu", subject: object): void {
    this.#names.set(subject, this.recording.opened(event));
  }

  check(code: string, baseline?: Baseline): void {
    if (!this.recording.hasBegun) this.recording.takeIn();
    const line = this.recording.add({ code, isCheck: true });
    if (baseline) this.#baselines.set(line, baseline);
  }

  get asserts(): boolean {
    return this.recording.linesIn("script").some(({ isCheck }) => isCheck);
  }

  setRecording(on: boolean): void {
    if (!on) this.#requireNoDialog("stop recording");
    else if (!this.recording.hasBegun) this.recording.takeIn();
    this.recording.isOn = on;
  }

  rename(name: string): void {
    if (!name.trim()) throw new Error("A script needs a name.");
    this.#name = name.trim();
  }

  view(): ScriptView {
    const { recording } = this;
    const { source, lines } = this.#render();
    const rows = ({ code, id }: Line) => code.split("\n").map((code) => ({ code, id }));
    const ids = lines.flatMap(rows).map(({ id }) => id);
    const all = source.trimEnd().split("\n");
    const first = all.length - 1 - ids.length;
    return {
      ...{ name: this.#name, recording: recording.isOn, hasBegun: recording.hasBegun, can: recording.can },
      lines: all.map((code, index) => ({ code, id: ids[index - first] })),
      aside: recording.linesIn("aside").flatMap((line) => (line.declares ? [] : rows(line))),
      savedAs: this.#saved?.source === source ? this.#saved.path : undefined,
      isEmpty: lines.length === 0,
    };
  }

  /** Writes the script and its baselines, over no file but its own earlier one. Returns the script's path. */
  save(): string {
    const { source, lines, baselines } = this.#render();
    if (lines.length === 0) throw new Error("There is nothing to save: no use of the app is recorded.");
    this.#requireNoDialog("save");
    if (this.setup.id && !this.asserts) {
      throw new Error("A script for a suite's test has to assert something. Use Assert text or Assert baseline.");
    }
    for (const [baseline, name] of baselines) {
      if (!baseline.savedAs) saveAtomically(this.#baselinePath(baseline.renderer, name), baseline.png);
      baseline.savedAs = name;
    }
    const [name, earlier] = [this.#name, this.#saved];
    const isUntouched = earlier && existsSync(earlier.path) && readFileSync(earlier.path, "utf8") === earlier.source;
    if (isUntouched && earlier.name === name) {
      saveAtomically(earlier.path, Buffer.from(source));
      earlier.source = source;
      return earlier.path;
    }
    let written = { source, count: 1 };
    const path = saveScript(this.setup.testDir, name, (count) => {
      written = { source: this.#render(count).source, count };
      return written.source;
    });
    // Under any name, it is the script of the same test.
    if (isUntouched && this.setup.id) rmSync(earlier.path);
    this.#saved = { path: relative(".", path), name, ...written };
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

  #render(count = this.#saved?.name === this.#name ? this.#saved.count : 1) {
    const baselines = new Map<Baseline, string>();
    const nameOf = ({ renderer, savedAs }: Baseline) => {
      const stem = fileStem(this.#name).slice(0, 70);
      const isTaken = (name: string) =>
        [...baselines.values()].includes(name) || existsSync(this.#baselinePath(renderer, name));
      let name = savedAs ?? stem;
      for (let count = 2; !savedAs && isTaken(name); count++) name = `${stem}-${count}`;
      return name;
    };
    const lines = this.recording.linesIn("script").map((line) => {
      const [{ code, id }, baseline] = [line, this.#baselines.get(line)];
      if (baseline) baselines.set(baseline, nameOf(baseline));
      return { code: baseline ? `${code}(${quote(baselines.get(baseline) as string)});` : code, id };
    });
    const { id } = this.setup;
    const quits = id && this.recording.isOn && contextOfApp(this.app).life.quitting ? "{ quits: true }" : undefined;
    const source = scriptSource({
      kind: id ? "automate" : "test",
      name: id ?? (count > 1 ? `${this.#name} ${count}` : this.#name),
      lines: lines.map(({ code }) => code),
      options: quits,
      ...this.#strictness(),
    });
    return { source, lines, baselines };
  }
}
