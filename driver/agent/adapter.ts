import type { Agent } from "./agent.ts";
import type { Lifecycle } from "./lifecycle.ts";
import type { Rpc } from "./rpc.ts";
import type { Trays } from "./tray.ts";
import type { Webviews } from "./webviews.ts";
import type { Windows } from "./windows.ts";

export interface Parts {
  lifecycle: Lifecycle;
  windows: Windows;
  webviews: Webviews;
  trays: Trays;
  rpc: Rpc;
}

/** Serves the symbols in which one generation of Electrobun differs from the other. */
export type Adapter = (
  agent: Agent,
  parts: Parts,
) => {
  /** The answer to a file dialog, as this generation's library spells it. */
  encodePaths(paths: string[]): string | null;
};
