/** The launches of this process that have not been cleaned up yet, for one that has to know of the others. */
import { resolve } from "node:path";
import type { Cleanup } from "../host/cleanup.ts";
import { type Life, notYet } from "./life.ts";
import type { LaunchOptions } from "./options.ts";

const launches = new Set<Enlisted>();

const isSame = (a?: string, b?: string) => a !== undefined && b !== undefined && resolve(a) === resolve(b);

export class Enlisted {
  /** Set once the app is built. */
  life: Life | undefined;

  /** Comes before all else that the launch adds to `cleanup`, so that it is listed until the rest has run. */
  constructor(
    readonly options: LaunchOptions,
    readonly cleanup: Cleanup,
  ) {
    launches.add(this);
    cleanup.add(() => launches.delete(this));
  }

  /** Whether another copy of this app runs, to which this one may hand its work. */
  get hasOtherCopy(): boolean {
    const { app, userDataDir } = this.options;
    return this.#others().some(
      ({ options, life }) => !life?.ended && (isSame(options.app, app) || isSame(options.userDataDir, userDataDir)),
    );
  }

  /** An app that has ended by itself holds its home until its storage is on the disk. */
  async untilHomeIsFree(): Promise<void> {
    for (const { options, life, cleanup } of this.#others()) {
      if (!life || !isSame(options.userDataDir, this.options.userDataDir)) continue;
      await life.until(() => life.quitting && !life.restarting && notYet("")).catch(() => {});
      if (life.ended) await cleanup.run();
    }
  }

  #others(): Enlisted[] {
    return [...launches].filter((other) => other !== this);
  }
}
