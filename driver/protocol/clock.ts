/** The main process's clock. */
import { HANDOVER_SOURCE } from "./settings.ts";

export interface ClockState {
  /** The date, in milliseconds since 1970. */
  time: number;
  /** The date stays at `time` while timers run. */
  fixed: boolean;
  /** Neither the date nor timers move by themselves. */
  paused: boolean;
}

export interface ClockRequests {
  setClock(change: Partial<ClockState>): void;
  /** Fires each timer whenever it is due, or with `jump` once at the end. */
  advanceClock(milliseconds: number, jump: boolean): void;
  pauseClockAt(time: number): void;
}

export interface ClockReports {
  clock(state: ClockState): void;
}

/** Has a file of the SDK use the timers that `app.clock` leaves alone. No line moves. */
export function onRealTimers(path: string, source: string): string {
  // These files hold the scripts of pages as text.
  if (/[\\/]preload[\\/]/.test(path)) return source;
  return source.replace(/(?<![\w$.])set(?:Timeout|Interval)\(/g, (call) => `${HANDOVER_SOURCE}.timers.${call}`);
}
