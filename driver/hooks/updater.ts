import type { Context } from "../core/context.ts";
import { isUpdate, UPDATE_FORMS } from "../core/options.ts";
import type { Cleanup } from "../host/cleanup.ts";
import type { Update } from "../protocol/shapes.ts";
import { UpdateHost } from "../release/update-host.ts";

/** The SDK's many statuses, as the milestones that they belong to. */
const MILESTONES = {
  checking: "checking",
  "update-available": "update-available",
  "no-update": "no-update",
  "download-starting": "downloading",
  "download-complete": "update-ready",
  error: "error",
} as const;

/** A milestone of the app's updater. */
export type UpdateStatus = (typeof MILESTONES)[keyof typeof MILESTONES];

export const UPDATE_STATUSES: UpdateStatus[] = Object.values(MILESTONES);

/** The app's own updater, and the host that it asks. */
export class Updater {
  readonly #context: Context;
  readonly #host: UpdateHost;

  constructor(context: Context, cleanup: Cleanup) {
    this.#context = context;
    this.#host = context.feature(UpdateHost);
    cleanup.add(() => this.#host.close());
    context.channel.on({
      updateFailed: (reason) => {
        if (this.#host.fails) return;
        const message = `The app's updater did not install the update: ${reason}`;
        context.journal.fault(message);
        context.life.obstacles.push(() => message);
      },
      updateApplied: (version) => {
        this.#host.applied = version;
        context.journal.add("updater", `Asked to install ${version}`);
        context.journal.notes.add("The app asked to install an update. It was not replaced and did not restart.");
      },
    });
  }

  /**
   * Publishes a made-up version or a folder of real artifacts on loopback, and points the app's updater at it. The app's
   * own version means no update. An installed app really applies a release, and restarts.
   */
  serve(update: Update): Promise<void> {
    return this.#context.hook(`Serve the update ${update?.version ?? update?.release}`, async () => {
      if (!isUpdate(update)) throw new Error(`serve takes ${UPDATE_FORMS}.`);
      await this.#context.ask("serveUpdate", await this.#host.publish(update));
    });
  }

  /** What the app's updater has gone through, in order. */
  statuses(): Promise<UpdateStatus[]> {
    return this.#context.hook("List the updater's statuses", async () => {
      const all = await this.#context.ask("updateStatuses");
      return all.flatMap((status) => MILESTONES[status as keyof typeof MILESTONES] ?? []);
    });
  }

  /** The version that an installed app has updated to, or that any other has asked to install. */
  applied(): Promise<string | null> {
    return this.#context.read("Read the applied update", () => this.#host.applied);
  }
}
