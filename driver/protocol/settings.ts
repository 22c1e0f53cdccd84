import type { BridgeSettings } from "./bridge.ts";
import type { GtkSettings } from "./gtk.ts";
import type { Display, Performed, UpdateSource } from "./shapes.ts";

/** What the driver leaves for the agent, in a file that the agent deletes as it starts. */
export interface AgentSettings {
  socket: string;
  token: string;
  runtime: "native" | "headless";
  generation: 1 | 2;
  /** Shell calls that are carried out as well as recorded. */
  perform: Performed[];
  displays?: Display[];
  update?: UpdateSource;
  bridge?: BridgeSettings;
  /** On `headless`, the real core library of the project's Electrobun. */
  coreLibrary?: string;
  gtk?: GtkSettings;
  /** What a view with no URL starts on, where the library would load a public site. */
  blankUrl?: string;
  /** The app's first line waits for the request `start`. */
  held?: boolean;
  /** The library itself serves dialogs, the clipboard, shortcuts, notifications and window drags. */
  realDesktop?: boolean;
  /** The main process's `fetch` reaches no server. */
  offline?: boolean;
  /** The app counts what it runs. */
  coverage?: boolean;
}

/** What the app's bundle hands to the agent through `globalThis[Symbol.for(HANDOVER)]`. */
export interface Handover {
  sdk?: object;
  modules: Record<string, object>;
  /** The timers that `app.clock` leaves alone. */
  timers: Pick<typeof globalThis, "setTimeout" | "setInterval">;
  menuData?(id: string): unknown;
  /** Called once `sdk` is set, where the driver has bundled the app. */
  loaded(): void;
  started(): void;
}

export const HANDOVER = "electrobun-driver";

/** The same, as an expression for generated code. */
export const HANDOVER_SOURCE = `globalThis[Symbol.for(${JSON.stringify(HANDOVER)})]`;

/** The `BroadcastChannel` on which the headless launcher tells the agent of a signal to quit. */
export const QUIT_REQUESTS = "electrobun-driver:quit";
