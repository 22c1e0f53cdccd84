/** The app's process from its start to its end. */

import type { ChildProcess } from "node:child_process";
import type { Context } from "../core/context.ts";
import type { AppExit } from "../core/events.ts";
import { notYet, type WaitOptions } from "../core/life.ts";
import { Watchdog } from "../core/watchdog.ts";
import { guardHint, portHint } from "../faults/hints.ts";
import { watchFaults } from "../faults/index.ts";
import type { Cleanup } from "../host/cleanup.ts";
import { type Child, describeExit, type Exit } from "../host/process.ts";
import { reviveError } from "../protocol/shapes.ts";
import { messageOf, SetupError, TimeoutError } from "../utils/errors.ts";
import { collectCoverage } from "./coverage.ts";

/** How long a main process may stay silent before `close` calls it stuck. */
const STUCK_MS = 8000;
/** How long an app that has agreed to quit may take. */
const QUIT_MS = 8000;
/** How long `close` lets an app that has refused finish its work and quit by itself. */
const REFUSED_MS = 300;

/** What one process of the app has told the driver. */
interface Said {
  started?: boolean;
  /** The code that the SDK has given the library. */
  quitCode?: number;
  /** The failure code that the app has given `process.exit`. */
  askedCode?: number;
  /** The variables with which it has started its own launcher. */
  relaunch?: Record<string, string>;
}

export class Lifecycle {
  /** Runs first when the driver closes the app. */
  onClosing = () => {};
  /** Starts the app's next process, with these variables changed, and waits until a script can go on. */
  restart = async (_env: Record<string, string>) => {};
  /** Asked as the app quits: whether another process would start it again. */
  comesBack = () => false;
  /** When the app's current process was started. */
  startedAt = 0;
  /** Whether that process was already waiting then. */
  startedAhead = false;
  readonly #watchdog: Watchdog;
  readonly #takeCounts: () => Promise<void>;
  #child: Child | undefined;
  #said: Said = {};
  /** What the app's earlier processes printed. */
  readonly #earlierOutput: string[] = [];
  /** How many of the script's waits are for the exit, and so take care of its code. */
  #exitWaits = 0;
  /** Whether it is the driver that has ended the process. */
  #killed = false;
  #exitFault: Error | undefined;
  #exit: AppExit | undefined;
  #closing: Promise<void> | undefined;
  /** Why the driver has given the app up. */
  #abandoned: string | undefined;

  constructor(
    private readonly context: Context,
    readonly cleanup: Cleanup,
    private readonly pageFaults = watchFaults(context),
  ) {
    const { channel, journal, life } = context;
    this.#watchdog = new Watchdog(context);
    this.#takeCounts = collectCoverage(context);
    context.journal.pending.add(() => pageFaults.flush());
    channel.on({
      started: () => Object.assign(this.#said, { started: true }),
      exitAsked: (askedCode) => Object.assign(this.#said, { askedCode }),
      relaunch: (relaunch) => {
        this.#said.relaunch = relaunch;
        context.life.restarting = context.life.quitting && !this.#closing;
      },
      unserved: (message) => journal.fault(message),
      skipped: (note) => void journal.notes.add(note),
      uncaught: (error, event) => {
        const stack = error.stack?.replace(/^(?:(?!\n\s+at ).)*/s, "") ?? "";
        const where = event ? `The app's handler of ${event} threw` : "Uncaught error in the app's main process:";
        const message = `${where} ${error.name}: ${error.message}${portHint(error.message)}`;
        const fault = reviveError({ name: "Error", message, stack: `Error: ${message}${stack}` });
        journal.fault(fault, event ? "handler-error" : "error");
      },
    });
    channel.answer({
      quitting: (code) => {
        if (!context.life.quitting) journal.add("app", "Quitting");
        context.life.quitting = true;
        if (this.comesBack()) this.#said.relaunch ??= {};
        context.life.restarting = this.#said.relaunch !== undefined && !this.#closing;
        this.#said.quitCode = code ?? this.#said.quitCode ?? 0;
      },
    });
    life.obstacles.push(() => {
      const error = journal.errors.all().findLast(({ kind }) => kind === "error");
      return error && `Before that: ${error.message.split("\n")[0]}`;
    });
    life.obstacles.push(() => {
      if (context.forAgent.held) return "The app's first line waits until beforeStart has returned.";
      return (context.scene.windows.size === 0 && this.#whyNoWindow("The app's").trimStart()) || undefined;
    });
  }

  get output(): string[] {
    return [...this.#earlierOutput, ...(this.#child?.output.all() ?? [])];
  }

  process(): ChildProcess {
    if (!this.#child) throw new Error("An attached app has no child process: the driver did not start it.");
    return this.#child.process;
  }

  /** Takes charge of the app's process. `cleanup` is that of this one process. */
  adopt(child: Child, cleanup: Cleanup, ahead = false): void {
    const { events, journal } = this.context;
    this.#child = child;
    this.startedAt = Date.now();
    this.startedAhead = ahead;
    cleanup.add(() => child.kill());
    child.onLine = (text, stream) => {
      journal.add("console", text);
      journal.print(text);
      events.emit("console", { type: () => (stream === "stderr" ? "error" : "log"), text: () => text });
    };
    child.holdOutput(false);
    void child.exited.then((exit) => this.#exited(exit, child));
  }

  /** Waits until a script can begin. */
  async started(timeout: number, cleanup: Cleanup): Promise<void> {
    const { events, journal, life, info, scene } = this.context;
    const before = new Set(journal.errors.all());
    const failed = () => life.changed();
    const probe = () => {
      if (this.#abandoned) throw new Error(`The app did not start. ${this.#abandoned}`);
      const faults = journal.errors
        .all()
        .filter((fault) => fault.kind === "error" && !(this.context.life.restarting && before.has(fault)));
      const fault = faults.find((each) => each instanceof SetupError || !this.#said.started);
      if (fault instanceof SetupError) throw fault;
      if (fault) throw new Error(`The app did not start. ${(fault as Error).stack?.replace(/^Error: /, "")}`);
      if (this.context.scene.dialog) return;
      // An entry module that ends in a long `await` has still started, if it shows a window.
      if (!this.#said.started && scene.shown().length === 0) notYet("The app did not start.");
      const waiting = [...scene.windows.values()].find(
        ({ mainId }) => mainId && !scene.webviews.get(mainId)?.shown && scene.webviews.has(mainId),
      );
      if (waiting) notYet(`The page of the window "${waiting.title}" did not appear.`);
    };
    events.on("error", failed);
    await life.until(probe, { timeout }).finally(() => events.off("error", failed));
    if (info.hasAgent) cleanup.add(this.#watchdog.start());
  }

  /** Whether the app has ended by its own choice, with nothing wrong. */
  get quitCleanly(): boolean {
    return this.context.life.quitting && this.#exit?.code === 0 && this.context.journal.errors.all().length === 0;
  }

  /** A failure code that `wait` gets is the script's to check. A wait that has run out excuses nothing. */
  async expectingExit<T>(wait: Promise<T>): Promise<T> {
    this.#exitWaits++;
    const result = await wait.finally(() => this.#exitWaits--);
    this.context.journal.errors.remove((error) => error === this.#exitFault);
    return result;
  }

  /** Ends an app that cannot go on, or an attached one that is gone. `fault` says whether that fails a test. */
  abandon(reason: string, fault = true): void {
    if (this.context.life.ended) return;
    this.#abandoned = reason;
    if (fault && !this.#closing) this.context.journal.fault(reason);
    this.#end(reason, { code: null, signal: null });
  }

  /** Resolves to false if the app refuses. */
  quit(): Promise<boolean> {
    return this.context.hook("Quit the app", async () => {
      const child = this.#child;
      await this.context.act("quit");
      if (!this.context.life.quitting) return false;
      await this.context.life.until(() => this.#exit ?? (this.#child !== child || notYet("The app did not exit.")));
      return true;
    });
  }

  exited(options: WaitOptions): Promise<AppExit> {
    return this.expectingExit(this.context.step("Wait for the app to exit", () => this.#untilExit(options)));
  }

  close(): Promise<void> {
    this.#closing ??= (async () => {
      const { life, journal } = this.context;
      const { restarting } = life;
      if (restarting) await life.until(() => this.context.life.restarting && notYet("")).catch(() => {});
      if (!life.ended && !this.context.life.quitting) await this.context.journal.flush().then(this.#takeCounts);
      this.pageFaults.stop();
      if (this.#said.relaunch && !life.ended)
        journal.notes.add(
          "The app started its own launcher and did not quit. The driver starts that copy only once it has.",
        );
      this.onClosing();
      if (this.#child && !life.ended) await this.#askToQuit().catch(() => {});
      this.#killed = true;
      await this.#child?.kill();
      this.#end(this.#child ? "The app was closed." : "The driver has detached from the app.", {
        code: null,
        signal: null,
      });
      await this.cleanup.run();
    })();
    return this.#closing;
  }

  #untilExit(options: WaitOptions): Promise<AppExit> {
    return this.context.life.until(() => this.#exit ?? notYet("The app did not exit."), options);
  }

  async #askToQuit(): Promise<void> {
    const { channel, life, journal, info } = this.context;
    if (!info.hasAgent) {
      this.#child?.process.kill("SIGTERM");
      return void (await this.#untilExit({ timeout: 1000 }));
    }
    let refused = false;
    void channel
      .request("quit")
      .finally(() => {
        refused = true;
        life.changed();
      })
      .catch(() => {});
    const timeout = Math.max(1000, STUCK_MS - this.#watchdog.silence());
    await life
      .until(() => refused || this.context.life.quitting || notYet("The app did not quit."), { timeout })
      .catch((error) => {
        if (error instanceof TimeoutError)
          journal.fault("The app's main process does not respond, so it was killed. It may be in an endless loop.");
        throw error;
      });
    await this.#untilExit({ timeout: this.context.life.quitting ? QUIT_MS : REFUSED_MS });
  }

  #whyNoWindow(whose?: string): string {
    const tail = this.#child?.tail(whose) ?? "";
    return `${guardHint(this.context.installation)}${portHint(tail)}${tail}`;
  }

  #exited(exit: Exit, child: Child): void {
    const { journal, info, life } = this.context;
    const { quitting } = life;
    if (life.ended) return;
    const { quitCode = 0, askedCode, relaunch } = this.#said;
    // Electrobun 1.x can crash in its native library's last steps, after the app's own work is done.
    const seen = quitting && (exit.signal || askedCode) ? { code: askedCode ?? quitCode, signal: null } : exit;
    const failure = askedCode ?? quitCode;
    const why = `${portHint(child.tail())}${child.tail()}`;
    // An app without the agent is asked to quit with a signal, and does not say that it has begun to.
    const asked = info.hasAgent ? this.#killed : this.#closing || exit.code === 0;
    if (!quitting && !asked)
      journal.fault(
        `The app's main process ${describeExit(exit)}${this.#closing ? ": it crashed as it was closed" : ""}.${why}`,
      );
    else if (failure && this.#exitWaits === 0) {
      const message = `The app exited with code ${failure}. A test that expects this waits for app.exited().${why}`;
      this.#exitFault = Object.assign(new Error(message), { stack: `Error: ${message}` });
      journal.fault(this.#exitFault);
    }
    const ending = { code: seen.code, signal: seen.signal };
    if (relaunch && quitting && this.context.life.restarting) void this.#follow(relaunch, ending);
    else this.#end(this.#closing ? "The app was closed." : `The app ${describeExit(seen)}.${why}`, ending);
  }

  async #follow(env: Record<string, string>, ending: AppExit): Promise<void> {
    const { context } = this;
    context.journal.add("app", "Restarting");
    this.#earlierOutput.push(...(this.#child?.output.all() ?? []));
    this.#said = {};
    for (const id of [...context.scene.windows.keys()]) context.scene.removeWindow(id);
    try {
      await this.restart(env);
      context.life.restarting = false;
      context.events.emit("restart", ending);
      context.life.changed();
    } catch (error) {
      this.abandon(`The app restarted itself, and then failed. ${messageOf(error)}`);
    }
  }

  #end(reason: string, exit: AppExit): void {
    const { life, events, journal, scene } = this.context;
    if (life.ended) return;
    this.#exit = exit;
    this.context.life.restarting = false;
    journal.add("app", reason.split("\n")[0] as string);
    life.end(reason);
    for (const id of [...scene.windows.keys()]) scene.removeWindow(id);
    events.emit("close", exit);
    life.changed();
    void this.cleanup.run();
  }
}
