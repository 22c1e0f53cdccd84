import type { RPCSchema } from "electrobun/view";

/** All that the main process has put on a playground's page. It travels whole, so a page that loads late misses nothing. */
export interface Board {
  revision: number;
  log: string[];
  /** What each element shows, by id. */
  shown: Record<string, string>;
}

export type Schema = {
  bun: RPCSchema<{ requests: Record<string, { params: string | undefined; response: unknown }> }>;
  webview: RPCSchema<{ messages: { board: Board } }>;
};
