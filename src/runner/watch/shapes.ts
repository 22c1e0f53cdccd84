/** What `test --watch` and the runner of each of its runs tell each other. */

export const WATCH_VARIABLE = "ELECTROBUN_DRIVER_WATCH";

/** What a runner knows once it has loaded the config. */
export interface Standing {
  /** The folders whose files matter, and those in them that a run writes. */
  roots: string[];
  outputs: string[];
  /** The scripts that it has loaded. A change to one needs a new runner. */
  loaded: string[];
  hasSuite: boolean;
}

export const isSpec = (path: string) => /\.(spec|test)\.[cm]?[jt]sx?$/.test(path);
