/** What `run` receives: the members of all three dialects. It runs inside the app. */
import { format } from "node:util";
import { describeError, HANDOVER } from "../../../driver/internal.ts";
import type { Verdict } from "./index.ts";
import type { BodyEvent, Sdk, SdkWindow, Turn } from "./shapes.ts";

export interface Stage {
  sdk: Sdk;
  title: string;
  /** The windows of `createWindow`, which are closed when the body ends. */
  windows: SdkWindow[];
  /** Whether the body has returned. */
  hasEnded(): boolean;
  report(event: BodyEvent): void;
  ask(turn: Turn): Promise<Verdict>;
}

/** Waits in real time, whatever `app.clock` does. */
export function pause(milliseconds = 0): Promise<void> {
  const { timers } = Reflect.get(globalThis, Symbol.for(HANDOVER));
  return new Promise((resolve) => timers.setTimeout(resolve, milliseconds));
}

export class Skip extends Error {
  override name = "Skip";
}

interface WindowOptions extends Record<string, unknown> {
  width?: number;
  height?: number;
  x?: number;
  y?: number;
}

/** Kitchen Sink tests count on this pause after `createWindow`, which their own runner makes. */
const WINDOW_PAUSE_MS = 100;

export function makeContext({ sdk, title, windows, hasEnded, report, ask }: Stage) {
  // A failure is reported before it is thrown, so that it counts even if the body catches it.
  function fail(message: unknown): void {
    const error = new Error(String(message || "The assertion does not hold."));
    report({ kind: "failed", error: describeError(error) });
    // After the end it would be an uncaught error too, and of whichever test runs by then.
    if (!hasEnded()) throw error;
  }
  const show = (lines: unknown) => report({ kind: "instructions", lines: [lines ?? []].flat().map(String) });

  return {
    // Only this object holds these two, so that the host can tell when the body has let go of them.
    fail: (message: unknown) => fail(message),
    assert(condition: unknown, message?: string): void {
      if (typeof (condition as Promise<unknown> | undefined)?.then === "function") {
        fail("assert() was given a promise, which always holds. Await it first.");
      } else if (!condition) fail(message);
    },
    log(...values: unknown[]): void {
      report({ kind: "log", text: format(...values), stack: new Error().stack });
    },
    skip(reason: unknown): never {
      report({ kind: "skipped", reason: String(reason || "The test gave no reason.") });
      throw new Skip(String(reason));
    },
    async waitForReady(instructions?: string[]): Promise<void> {
      if (instructions) show(instructions);
      await ask("start");
    },
    waitForVerify: () => ask("verdict"),

    async showInstructions(instructions: string[]): Promise<void> {
      show(instructions);
      await ask("start");
    },
    waitForUserVerification: () => ask("verdict"),
    async waitForUserAction(instructions: string[]) {
      show(instructions);
      const { action, notes } = await ask("verdict");
      return { passed: action === "pass", notes };
    },
    async createWindow({ width, height, x = 100, y = 100, ...options }: WindowOptions = {}) {
      const given = Object.entries(options).filter(([, value]) => value !== undefined);
      const window = new sdk.BrowserWindow({
        ...{ title: `Test: ${title}`, url: undefined, renderer: "cef", hidden: false, activate: true, sandbox: false },
        ...Object.fromEntries(given),
        frame: { x, y, width: width || 800, height: height || 600 },
      });
      windows.push(window);
      await pause(WINDOW_PAUSE_MS);
      return {
        id: window.id,
        webviewId: window.webviewId,
        window,
        webview: window.webview,
        close: () => window.close(),
      };
    },
  };
}
