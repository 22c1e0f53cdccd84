/** `test --watch`: runs the tests, and again after each save. */
import { existsSync } from "node:fs";
import { relative } from "node:path";
import { createInterface } from "node:readline";
import type { Cleanup } from "../../../driver/internal.ts";
import { inputsOfRun, isProject, listOf, RUN } from "../../../driver/internal.ts";
import type { RunOptions } from "../run.ts";
import { FileWatcher } from "./files.ts";
import { Runner } from "./runner.ts";
import { isSpec, type Standing } from "./shapes.ts";

/** After this many runs in a row that each set off the next, the files are taken to be the tests' own output. */
const MOST_ECHOES = 3;

function named(paths: string[]): string {
  const names = listOf(paths.slice(0, 3).map((path) => relative(".", path)));
  return paths.length > 3 ? `${names} and ${paths.length - 3} more` : names;
}

export class Watch {
  readonly #changed = new Set<string>();
  /** Files that runs write. They count only when they change between two runs. */
  readonly #written = new Set<string>();
  readonly #files = new FileWatcher(
    (paths) => this.#hear(paths),
    (error) => this.#stop(error),
  );
  #runner: Runner;
  #isRunning = false;
  #wantsAll = true;
  #echoes = 0;
  #end: { cause?: number | Error } | undefined;
  #wake = () => {};

  constructor(
    private readonly args: string[],
    private readonly options: RunOptions,
  ) {
    this.#runner = this.#prepare();
  }

  /** Resolves to the exit status: that of the last run, unless a signal has ended it. */
  async run(cleanup: Cleanup): Promise<number> {
    const keys = createInterface({ input: process.stdin, terminal: false }).on("line", (line) => {
      if (line.trim() === "q") return this.#stop();
      this.#wantsAll = true;
      this.#wake();
    });
    cleanup.add(() => keys.close());
    cleanup.add(() => this.#files.close());
    cleanup.add(() => this.#runner.stop());

    let status = 0;
    for (let isFirst = true; !this.#end; isFirst = false) {
      status = await this.#runOnce();
      // A config or an app that does not load may be mended by the next save.
      if (isFirst && !this.#runner.standing) {
        if (!isProject(".") || status !== 2) return status;
        await this.#files.addProject(process.cwd());
      }
      if (this.#end) break;
      for (const input of inputsOfRun(RUN)) await this.#files.add(input);
      this.#stopEchoes();
      if (this.#runner.standing) this.#runner = this.#prepare();
      console.log("\nWaiting for a save. Enter runs all the selected tests, and q with Enter quits.");
      while (!this.#end && !this.#wantsAll && this.#changed.size === 0)
        await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    if (this.#end.cause instanceof Error) throw this.#end.cause;
    return this.#end.cause ?? status;
  }

  interrupt(status: number): void {
    this.#end ??= { cause: status };
    this.#wake();
  }

  #stop(cause?: Error): void {
    this.#end ??= { cause };
    if (this.#isRunning) void this.#runner.stop();
    this.#wake();
  }

  #prepare(): Runner {
    return new Runner(this.args, this.options, async ({ roots, outputs, loaded }: Standing) => {
      this.#files.ignore(outputs.filter((output) => !roots.includes(output)));
      for (const root of roots) await this.#files.addProject(root);
      for (const script of loaded) await this.#files.add(script);
    });
  }

  #hear(paths: string[]): void {
    for (const path of paths) {
      if (!this.#isRunning) this.#written.delete(path);
      if (!this.#written.has(path) && (!isSpec(path) || existsSync(path))) this.#changed.add(path);
    }
    this.#wake();
  }

  async #runOnce(): Promise<number> {
    const [changed, all] = [[...this.#changed], this.#wantsAll];
    this.#changed.clear();
    this.#wantsAll = false;
    this.#isRunning = true;
    if (changed.length > 0) console.log(`\nChanged: ${named(changed)}`);
    if (!this.#runner.survives(changed)) {
      await this.#runner.stop();
      if (this.#end) return 130;
      this.#runner = this.#prepare();
    }
    return this.#runner.run(all ? [] : changed).finally(() => (this.#isRunning = false));
  }

  #stopEchoes(): void {
    const suspects = [...this.#changed].filter((path) => !isSpec(path));
    this.#echoes = suspects.length > 0 ? this.#echoes + 1 : 0;
    if (this.#echoes < MOST_ECHOES) return;
    console.log(
      `\nEach run changes ${named(suspects)}, so that starts no other. If it was you who saved, press Enter.`,
    );
    for (const path of suspects) {
      this.#written.add(path);
      this.#changed.delete(path);
    }
  }
}
