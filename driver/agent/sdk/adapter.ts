import type { Agent } from "../core/agent.ts";
import type { Lifecycle } from "../hooks/lifecycle.ts";
import type { Rpc } from "../hooks/rpc.ts";
import type { Trays } from "../hooks/tray.ts";
import type { Webviews } from "../hooks/webviews.ts";
import type { Windows } from "../hooks/windows.ts";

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
