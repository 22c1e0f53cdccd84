import type { BridgeSettings } from "../../protocol/bridge.ts";

/** The first message to each of the bridge's Workers. */
export interface Start {
  settings: BridgeSettings;
  memory: SharedArrayBuffer;
  /** The paths of Electrobun's libraries. Only 2.x has a core. */
  wrapper: string;
  core?: string;
}
