import { constants } from "node:os";
import { killTree } from "../../host/kill.ts";
import { Child, type Exit } from "../../host/process.ts";

/** Electrobun's launcher, which ends as the main process that it started has ended. */
export class Launcher extends Child {
  declare readonly exited: Promise<Exit>;

  constructor(...args: ConstructorParameters<typeof Child>) {
    super(...args);
    Object.assign(this, { exited: (this as Child).exited.then((exit) => this.#ofMainProcess(exit)) });
    // Windows has no signal for the launcher to pass on: it would end alone, and leave the app running.
    if (process.platform === "win32") this.process.kill = () => this.#endTree();
  }

  #endTree(): boolean {
    const { pid, exitCode, signalCode } = this.process;
    if (pid === undefined || exitCode !== null || signalCode !== null) return false;
    killTree(pid);
    return true;
  }

  /** The launcher turns a signal into an exit code above 128, and says so. */
  #ofMainProcess(exit: Exit): Exit {
    const number = (exit.code ?? 0) - 128;
    if (!this.output.last(50).some((line) => line.endsWith(`Child process terminated by signal: ${number}`)))
      return exit;
    const signal = Object.entries(constants.signals).find(([, value]) => value === number)?.[0];
    return signal ? { code: null, signal: signal as NodeJS.Signals } : exit;
  }
}
