import type { Context } from "../core/context.ts";
import { isUpdate } from "../core/options.ts";
import type { Update } from "../protocol/shapes.ts";

/** The SDK's many statuses, as the milestones that they belong to. */
const MILESTONES = {
  checking: "checking",
  "update-available": "update-available",
  "no-update": "no-update",
  "download-starting": "downloading",
  "download-complete": "update-ready",
  error: "error",
} as const;

export type UpdateStatus = (typeof MILESTONES)[keyof typeof MILESTONES];

export const UPDATE_STATUSES: UpdateStatus[] = Object.values(MILESTONES);

export class Updater {
  readonly #context: Context;
  #applied: string | null = null;

  constructor(context: Context) {
    this.#context = context;
    context.channel.on({
      updateApplied: (version) => {
        this.#applied = version;
        context.journal.add("updater", `Asked to install ${version}`);
        context.journal.notes.add("The app asked to install an update. It was not replaced and did not restart.");
      },
    });
  }

  /** Publishes a version on loopback, and points the app's updater at it. The app's own version means no update. */
  serve(update: Update): Promise<void> {
    return this.#context.hook(`Serve the update ${update?.version}`, () => {
      if (!isUpdate(update)) throw new Error('serve takes { version: string, fail?: "check" | "download" }.');
      return this.#context.ask("serveUpdate", update);
    });
  }

  /** What the app's updater has gone through, in order. */
  statuses(): Promise<UpdateStatus[]> {
    return this.#context.hook("List the updater's statuses", async () => {
      const all = await this.#context.ask("updateStatuses");
      return all.flatMap((status) => MILESTONES[status as keyof typeof MILESTONES] ?? []);
    });
  }

  /** The version that the app asked to install. It is never installed. */
  applied(): Promise<string | null> {
    return this.#context.read("Read the applied update", () => this.#applied);
  }
}
