import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import type { Readable } from "node:stream";
import { Log } from "../utils/log.ts";
import { guard } from "./janitor.ts";
import { killTree } from "./kill.ts";

const MAX_LINE = 16 * 1024;
/** A line that goes on for longer is handed over in parts. */
const MAX_PART = 4 * 1024 * 1024;
const TAIL_LINES = 25;

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** Set when the program could not be started. */
  error?: Error;
}

export function describeExit({ code, signal, error }: Exit): string {
  if (error) return `could not be started (${error.message})`;
  return signal ? `was ended by ${signal}` : `exited with code ${code}`;
}

/** A process in a group of its own, with its output. None of the group outlives it, or the driver. */
export class Child {
  readonly process: ChildProcess;
  readonly output = new Log<string>();
  /** Resolves once the process has ended and its output is read. */
  readonly exited: Promise<Exit>;
  onLine?: (text: string, stream: "stdout" | "stderr") => void;
  #running = true;

  constructor(command: string, args: string[], options: SpawnOptions = {}) {
    const detached = process.platform !== "win32";
    const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], detached, windowsHide: true, ...options });
    this.process = child;
    const unguard = child.pid ? guard(child.pid) : undefined;
    this.#read(child.stdout, "stdout");
    this.#read(child.stderr, "stderr");
    this.exited = new Promise((resolve) => {
      child.on("error", (error) => resolve({ code: null, signal: null, error }));
      child.once("exit", (code, signal) => {
        if (detached) this.#kill();
        this.#running = false;
        unguard?.();
        // A process that left the group can hold the pipes open for ever.
        const timer = setTimeout(() => {
          for (const stream of child.stdio) stream?.destroy();
        }, 500);
        child.once("close", () => {
          clearTimeout(timer);
          resolve({ code, signal });
        });
      });
    });
  }

  /** What is held is read later, or once the process has ended. */
  holdOutput(held = true): void {
    for (const stream of [this.process.stdout, this.process.stderr]) held ? stream?.pause() : stream?.resume();
  }

  async kill(): Promise<void> {
    this.#kill();
    await this.exited;
  }

  /** The end of its output as a paragraph for an error, or nothing if it printed nothing. */
  tail(whose = "Its"): string {
    const lines = this.output.last(TAIL_LINES).map((line) => `  ${line.slice(0, 400)}`);
    return lines.length > 0 ? `\n\n${whose} last output:\n${lines.join("\n")}` : "";
  }

  #kill(): void {
    if (this.#running && this.process.pid) killTree(this.process.pid);
  }

  #read(stream: Readable | null, name: "stdout" | "stderr"): void {
    let rest = "";
    const emit = (line: string) => {
      const text = line.replace(/\r$/, "");
      // A slice would keep the whole line in memory.
      this.output.add(text.length > MAX_LINE ? Buffer.from(text.slice(0, MAX_LINE)).toString() : text);
      this.onLine?.(text, name);
    };
    stream?.setEncoding("utf8").on("data", (chunk: string) => {
      const lines = chunk.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.length === 1 && lines[0].length > MAX_PART ? "" : (lines.pop() as string);
      lines.forEach(emit);
    });
    stream?.on("end", () => rest && emit(rest));
  }
}
