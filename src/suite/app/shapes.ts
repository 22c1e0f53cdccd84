/** What crosses between the runner and the suite's host, which runs inside the app. */
import type { ErrorInfo } from "../../../driver/internal.ts";

/** An entry of `allTests` as the app has it. Nothing about it has been checked. */
export interface RawTest {
  fields: Record<string, unknown>;
  /** The text of `run` in the bundle, if it is a function. */
  run?: string;
}

export type Turn = "start" | "verdict";

/** `urls` are those of the app's webviews at that moment. */
export type BodyEvent =
  | { kind: "log"; text: string; stack?: string }
  | { kind: "instructions"; lines: string[] }
  | { kind: "waiting"; turn: Turn; urls: string[] }
  | { kind: "failed"; error: ErrorInfo }
  | { kind: "skipped"; reason: string }
  | { kind: "ended"; urls: string[] };

export interface SdkWindow {
  id: number;
  webviewId: number;
  webview: unknown;
  close(): void;
}

/** The little of Electrobun's SDK that the host uses. */
export interface Sdk {
  BrowserWindow: { new (options: object): SdkWindow; getById(id: number): SdkWindow | undefined };
  Utils: { paths: { userData: string } };
  BrowserView: { getAll(): { url: string | null }[] };
}
