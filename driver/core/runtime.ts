import type { Cleanup } from "../host/cleanup.ts";
import type { Desktop } from "../host/desktop.ts";
import type { Child } from "../host/process.ts";
import type { Version } from "../protocol/shapes.ts";
import type { AppInfo, Context } from "./context.ts";
import type { LaunchOptions } from "./options.ts";

/** What one launch gives its runtime. */
export interface Launch {
  context: Context;
  options: LaunchOptions;
  /** Runs after the app's process has ended. */
  cleanup: Cleanup;
  /** A private temporary folder. */
  folder: string;
  /** The app's home. */
  home: string;
  /** The app's environment. */
  env: NodeJS.ProcessEnv;
  /** Ends an app that cannot go on, such as one whose browser has died. The cause fails the test. */
  abandon(cause: string): void;
}

/** What a process needs to start, before there is a launch to drive it. */
export type Place = Pick<Launch, "folder" | "cleanup" | "env">;

export interface Spawned {
  child: Child;
  /** Asked before a process that was started ahead is used. */
  stillFits?(): Promise<boolean>;
}

export interface InstalledApp {
  version(): Version;
  /** Runs when the app begins to download a release. */
  beforeUpdate(): void;
  /** Asked as the app quits: whether it has handed an update to a helper, which would start it again. */
  comesBack(): boolean;
}

/** An app that is built and ready to start. */
export interface Runtime<Ahead extends Spawned = Spawned> {
  info: AppInfo;
  /** What a person should know about this run. */
  notes: string[];
  /** The private display and bus that the app gets. */
  desktop?: Desktop;
  /** For an app without the agent: why it has none, and how to get it. */
  howToGetAgent?: string;
  /** For an app that its installer has put in the private home. */
  installed?: InstalledApp;
  /** For a runtime whose process can start ahead of its launch. `inputs` are what `spawn` reads beside the place. */
  ahead?: { inputs(): unknown; spawn(place: Place): Ahead | Promise<Ahead> };
  /**
   * Starts the app's process, or lets go on the one that was started ahead. From then on the runtime hands each webview's
   * page to `context.scene.show`.
   */
  start(launch: Launch, ahead?: Ahead): Promise<Child>;
}
