/** `electrobun-driver/suite`. It runs inside the app, so it imports nothing. */

export interface Verdict {
  action: "pass" | "fail" | "retest";
  notes: string;
}

export interface TestContext {
  /** Fails the test with `message` unless `condition` holds. It counts even if the app catches the error. */
  assert(condition: unknown, message?: string): void;
  /** Adds a line to the test's log, which the report shows and the script can read. */
  log(...values: unknown[]): void;
  /** Ends the test as skipped. */
  skip(reason: string): never;
  /** Ends the test as failed. */
  fail(message: string): never;
  /** Waits for Start: a person presses it, or the script begins. */
  waitForReady(): Promise<void>;
  /** Waits for the verdict: a person gives it, or the script ends. */
  waitForVerify(): Promise<Verdict>;
}

export interface TestDefinition {
  /** Unique in the suite, in kebab-case. A script names its test by this. */
  id: string;
  title: string;
  category: string;
  description: string;
  /** Whether the test needs a person, or a script in the person's place. */
  interactive: boolean;
  /** The parts of Electrobun's API that it covers, such as `"Tray"` or `"Utils.openFileDialog"`. */
  apiSurface: readonly string[];
  /** The page that it opens, as a path under `views://`. The script's `page` is the window that shows it. */
  playgroundRoute?: string;
  /** The controls and outputs of that page. */
  uiSelectors?: readonly string[];
  /**
   * One of these conditions skips the test elsewhere, and a reason may follow it after a colon. Other text goes into the
   * report.
   * - "macOS only", "only on Windows", "macOS and Linux only", "not supported on Linux".
   * - "requires CEF renderer", "requires native renderer": where the build has it, and on headless.
   * - "requires WKWebView", "requires WebView2", "requires WebKitGTK": on native, on that engine's system.
   * - "requires native runtime".
   * - "requires WGPU": where the app has loaded Dawn.
   */
  platformCaveats?: string | readonly string[];
  /** What a person should do and check, a step a line. */
  instructions?: readonly string[];
  /** Milliseconds for `run`, from the end of its script if it has one. By default the runner's timeout for a test. */
  timeout?: number;
  run(context: TestContext): void | Promise<void>;
}

/** Declares a test that runs in the app's main process. The suite exports its tests as `allTests`. */
export function defineTest(test: TestDefinition): TestDefinition {
  return test;
}
