/** The app's process from its start to its end. */
import type { ChildProcess } from "node:child_process";
import type { Context } from "../core/context.ts";
import type { AppExit } from "../core/events.ts";
import { notYet, type WaitOptions } from "../core/life.ts";
import { Watchdog } from "../core/watchdog.ts";
import type { Cleanup } from "../host/cleanup.ts";
import { type Child, describeExit, type Exit } from "../host/process.ts";
import { reviveError } from "../protocol/shapes.ts";
import { TimeoutError } from "../utils/errors.ts";

/** How long a main process may stay silent before `close` calls it stuck. */
const STUCK_MS = 8000;
/** How long an app that has agreed to quit may take. */
const QUIT_MS = 8000;
/** How long `close` lets an app that has refused finish its work and quit by itself. */
const REFUSED_MS = 300;

export class Lifecycle {
  /** Runs first when the driver closes the app. */
  onClosing = () => {};
  readonly #watchdog: Watchdog;
  #child: Child | undefined;
  #started = false;
  #exitCode: number | undefined;
  #exit: AppExit | undefined;
  #closing: Promise<void> | undefined;

  constructor(
    private readonly context: Context,
    readonly cleanup: Cleanup,
  ) {
    const { channel, journal, life } = context;
    this.#watchdog = new Watchdog(context);
    channel.on({
      started: () => {
        this.#started = true;
      },
      unserved: (message) => journal.fault(message),
      uncaught: (error) => {
        const stack = error.stack?.replace(/^(?:(?!\n\s+at ).)*/s, "") ?? "";
        const message = `Uncaught error in the app's main process: ${error.name}: ${error.message}`;
        journal.fault(reviveError({ name: "Error", message, stack: `Error: ${message}${stack}` }));
      },
    });
    channel.answer({
      quitting: (code) => {
        if (!context.quitting) journal.add("app", "Quitting");
        context.quitting = true;
        this.#exitCode = code ?? this.#exitCode ?? 0;
      },
    });
    life.obstacles.push(
      () => (context.scene.windows.size === 0 ? this.#child?.tail("The app's") : undefined) || undefined,
    );
  }

  get output(): string[] {
    return this.#child?.output.all() ?? [];
  }

  process(): ChildProcess {
    if (!this.#child) throw new Error("An attached app has no child process: the driver did not start it.");
    return this.#child.process;
  }

  /** Takes charge of the app's process, and waits until a script can begin. */
  async watch(child: Child, timeout: number): Promise<void> {
    const { events, journal, life, info, scene } = this.context;
    this.#child = child;
    this.cleanup.add(() => child.kill());
    child.onLine = (text, stream) => {
      journal.add("console", text);
      events.emit("console", { type: () => (stream === "stderr" ? "error" : "log"), text: () => text });
    };
    void child.exited.then((exit) => this.#exited(exit, child));
    const failed = () => life.changed();
    events.on("error", failed);
    await life.until(
      () => {
        const [fault] = journal.errors.all();
        if (fault && !this.#started) throw new Error(`The app did not start. ${fault.stack?.replace(/^Error: /, "")}`);
        if (this.context.dialog) return;
        const shown = scene.shown();
        // An entry module that ends in a long `await` has still started, if it shows a window.
        if (!this.#started && shown.length === 0) notYet("The app did not start.");
        const waiting = [...scene.windows.values()].find(
          ({ mainId }) => mainId && !scene.webviews.get(mainId)?.shown && scene.webviews.has(mainId),
        );
        if (waiting) notYet(`The page of the window "${waiting.title}" did not appear.`);
      },
      { timeout },
    );
    events.off("error", failed);
    if (info.hasAgent) this.cleanup.add(this.#watchdog.start());
  }

  /** Ends an app that cannot go on, or an attached one that is gone. `fault` says whether that fails a test. */
  abandon(reason: string, fault = true): void {
    if (this.context.life.ended) return;
    if (fault && !this.#closing) this.context.journal.fault(reason);
    this.#end(reason, { code: null, signal: null });
  }

  openUrl(url: string): Promise<void> {
    return this.context.hook(`Open the deep link ${url}`, () => {
      if (!URL.canParse(url)) throw new Error(`"${url}" is not a URL. A deep link looks like "myapp://notes/42".`);
      return this.#deliver("deep links", () => this.context.act("openUrl", url));
    });
  }

  reopen(): Promise<void> {
    return this.context.hook("Reopen the app", () => this.#deliver("reopen events", () => this.context.act("reopen")));
  }

  /** Resolves to false if the app refuses. */
  quit(): Promise<boolean> {
    return this.context.hook("Quit the app", async () => {
      await this.context.act("quit");
      if (!this.context.quitting) return false;
      await this.#untilExit({});
      return true;
    });
  }

  exited(options: WaitOptions): Promise<AppExit> {
    return this.context.step("Wait for the app to exit", () => this.#untilExit(options));
  }

  close(): Promise<void> {
    this.#closing ??= (async () => {
      const { life } = this.context;
      this.onClosing();
      if (this.#child && !life.ended) await this.#askToQuit().catch(() => {});
      await this.#child?.kill();
      this.#end(this.#child ? "The app was closed." : "The driver has detached from the app.", {
        code: null,
        signal: null,
      });
      await this.cleanup.run();
    })();
    return this.#closing;
  }

  #deliver(what: string, send: () => Promise<void>): Promise<void> {
    if (process.platform !== "darwin") this.context.journal.notes.add(`Electrobun delivers ${what} on macOS only.`);
    return send();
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
      .until(() => refused || this.context.quitting || notYet("The app did not quit."), { timeout })
      .catch((error) => {
        if (error instanceof TimeoutError)
          journal.fault("The app's main process does not respond, so it was killed. It may be in an endless loop.");
        throw error;
      });
    await this.#untilExit({ timeout: this.context.quitting ? QUIT_MS : REFUSED_MS });
  }

  #exited(exit: Exit, child: Child): void {
    const { quitting, journal, info, life } = this.context;
    if (life.ended) return;
    // Electrobun 1.x can crash in its native library's last steps, after the app's own work is done.
    const seen = quitting && exit.signal ? { code: this.#exitCode ?? 0, signal: null } : exit;
    const clean = quitting || this.#closing || (exit.code === 0 && !info.hasAgent);
    const reason = this.#closing ? "The app was closed." : `The app ${describeExit(seen)}.${child.tail()}`;
    if (!clean) journal.fault(`The app's main process ${describeExit(exit)}.${child.tail()}`);
    this.#end(reason, { code: seen.code, signal: seen.signal });
  }

  #end(reason: string, exit: AppExit): void {
    const { life, events, journal, scene } = this.context;
    if (life.ended) return;
    this.#exit = exit;
    journal.add("app", reason.split("\n")[0] as string);
    life.end(reason);
    for (const id of [...scene.windows.keys()]) scene.removeWindow(id);
    events.emit("close", exit);
    life.changed();
    void this.cleanup.run();
  }
}
