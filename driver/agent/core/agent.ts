import type { AgentSettings, Handover } from "../../protocol/settings.ts";
import type { Channel } from "./channel.ts";
import type { Seam } from "./seam.ts";

/** What every feature of the agent works with. */
export interface Agent {
  settings: AgentSettings;
  channel: Channel;
  seam: Seam;
  /** As in `Installation`. */
  hasCef: boolean;
  handover: Handover;
}

/** The live windows, webviews or trays, found by the library's handle (a pointer in 1.x) or by Electrobun's id. */
export class Registry<T extends { id: number; handle: number }> {
  readonly #byId = new Map<number, T>();
  readonly #byHandle = new Map<number, T>();

  constructor(private readonly noun: string) {}

  get size(): number {
    return this.#byId.size;
  }

  add(entry: T): void {
    this.#byId.set(entry.id, entry);
    this.#byHandle.set(entry.handle, entry);
  }

  delete(id: number): void {
    const entry = this.#byId.get(id);
    this.#byId.delete(id);
    // The library may have given the same address to a newer one.
    if (entry && this.#byHandle.get(entry.handle) === entry) this.#byHandle.delete(entry.handle);
  }

  byHandle(handle: number): T | undefined {
    return this.#byHandle.get(handle);
  }

  byId(id: number): T | undefined {
    return this.#byId.get(id);
  }

  require(id: number): T {
    const entry = this.#byId.get(id);
    if (!entry) throw new Error(`The ${this.noun} is gone.`);
    return entry;
  }
}
