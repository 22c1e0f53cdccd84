import type { Cleanup } from "../../driver/internal.ts";

const SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

/** Calls `stop` with the exit status that a signal to end stands for. */
export function onSignal(cleanup: Cleanup, stop: (status: number) => void): void {
  for (const [signal, status] of Object.entries(SIGNALS)) {
    const listener = () => stop(status);
    process.on(signal, listener);
    cleanup.add(() => process.off(signal, listener));
  }
}
