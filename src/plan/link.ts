/** How Playwright's runner and its worker reach the `debug` command. */

/** Names a step in a way that holds for the next run too. */
export interface StepMark {
  place: string;
  /** How many steps of that place come before it. */
  repeat: number;
}

export interface TestName {
  /** Playwright's, which is made of the test's file, project and titles. */
  id: string;
  label: string;
}

/** The debugger's part of the run's plan. */
export interface DebugPlan {
  /** The URL of the module that a worker debugs the chosen test with. */
  module: string;
  /** The sockets of the command. */
  runner: string;
  worker: string;
  /** The folder for pictures. A terminal has none. */
  pictures?: string;
  /** A file with an optional line, or an id, a name or a title. Without one the app is driven by hand. */
  target?: string;
  /** The test to run, wherever it is by now. By default the first that matches. */
  test?: TestName;
  /** The step of the first pause, if that is not the first one. */
  until?: StepMark;
  /** The test that the runner has chosen. */
  testId?: string;
}
