/**
 * The updater that the core has had since 2.0.7. The real one works only in an installed release, so the agent takes
 * its place on both runtimes. It checks and downloads as the core does, and installs nothing.
 */
import { readFileSync } from "node:fs";
import type { Agent } from "../core/agent.ts";
import type { Symbols } from "../core/seam.ts";
import { coreString } from "./core-strings.ts";
import { dataFolderOf } from "./data-folder.ts";

/** An app's `version.json`. */
export interface LocalInfo {
  identifier: string;
  channel: string;
  version: string;
  hash: string;
  baseUrl: string;
  name: string;
  updateAuthority?: string;
}

interface Manifest extends Pick<LocalInfo, "identifier" | "channel" | "version" | "hash"> {
  artifact: { file: string };
}

type Action = keyof typeof FAILURES;

interface Operation {
  operationId: string;
  operation: Action;
  state: "running" | "completed" | "failed";
  error: string | null;
  updateInfo: object | null;
}

const FAILURES = {
  check: "Failed to check for updates",
  download: "Failed to download update",
  requestApply: "Cannot apply update",
};
const OS = { darwin: "macos", win32: "win" }[process.platform as string] ?? "linux";
const NO_UPDATE = { version: "", hash: "", updateAvailable: false, updateReady: false, error: "" };
const KEPT_OPERATIONS = 64;

const reply = (value: object) => coreString(JSON.stringify({ schemaVersion: 1, ...value }));

export class CoreUpdater {
  /** Set once the SDK has asked for this updater. A change to it holds from the next request. */
  local: LocalInfo | undefined;
  #channelRoot = "";
  #info = NO_UPDATE;
  #offered: Manifest | undefined;
  #downloadedHash: string | undefined;
  #queue = Promise.resolve();
  #operations: Operation[] = [];
  #current: Operation | undefined;
  #lastId = 0;
  readonly #events: object[] = [];

  constructor(
    private readonly agent: Agent,
    private readonly versionFile: string,
  ) {}

  symbols(): Symbols {
    return {
      updaterConfigure: () => {
        const local: LocalInfo = this.local ?? JSON.parse(readFileSync(this.versionFile, "utf8"));
        this.local = Object.assign(local, { updateAuthority: local.updateAuthority ?? "direct" });
        this.#channelRoot = dataFolderOf(local);
        this.#info = { ...NO_UPDATE, version: local.version, hash: local.hash };
        return true;
      },
      updaterRequest: (_real, json: string) => reply(this.#request(JSON.parse(json).action)),
      updaterGetState: () => reply(this.#state()),
      updaterGetEvents: (_real, after: number | bigint, limit: number) => {
        const entries = this.#events.slice(Number(after), Number(after) + limit);
        return reply({ entries, nextSequence: Number(after) + entries.length, oldestSequence: 1, overflow: false });
      },
      updaterShutdown: () => {},
    };
  }

  #state() {
    const { operationId = null, operation = null, state = "idle" } = this.#current ?? {};
    return {
      ...{ operationId, operation, operationState: state, operations: this.#operations },
      ...{ localInfo: this.local, updateInfo: this.#info, channelRoot: this.#channelRoot },
      ...{ revision: this.#events.length, approval: null, quitReady: false },
    };
  }

  #request(action: Action) {
    if (!Object.hasOwn(FAILURES, action))
      return { accepted: false, operationId: null, error: `The driver's updater cannot ${action}.` };
    const operationId = String(++this.#lastId);
    const operation: Operation = { operationId, operation: action, state: "running", error: null, updateInfo: null };
    this.#operations = [...this.#operations, operation].slice(-KEPT_OPERATIONS);
    this.#queue = this.#queue.then(() => this.#run(operation));
    return { accepted: true, operationId, error: null };
  }

  async #run(operation: Operation): Promise<void> {
    const local = this.local as LocalInfo;
    const action = operation.operation;
    this.#current = operation;
    try {
      if (action === "requestApply") this.#apply();
      else await (action === "check" ? this.#check(local) : this.#download(local));
    } catch (cause) {
      const { message } = cause as Error;
      operation.error = `${FAILURES[action]}: ${message}`;
      this.#info = { ...(action === "check" ? NO_UPDATE : this.#info), updateReady: false, error: operation.error };
      this.#emit("error", operation.error, { errorMessage: message });
    }
    Object.assign(operation, { state: operation.error ? "failed" : "completed", updateInfo: this.#info });
  }

  #emit(status: string, message: string, details?: object): void {
    const { operationId } = this.#current as Operation;
    this.#events.push({
      sequence: this.#events.length + 1,
      operationId,
      status,
      message,
      timestamp: Date.now(),
      details,
    });
  }

  async #fetch({ baseUrl }: LocalInfo, file: string): Promise<Response> {
    // So it is for an app whose updates are managed by Electrobun's service, which a test never calls.
    if (!baseUrl) throw new Error("the app has no release.baseUrl, and the test serves no update");
    const response = await fetch(`${baseUrl.replace(/\/+$/, "")}/${encodeURIComponent(file)}`);
    if (!response.ok) throw new Error(`HTTP ${response.status} for ${file}`);
    return response;
  }

  async #check(local: LocalInfo): Promise<void> {
    const currentHash = local.hash;
    this.#offered = undefined;
    this.#emit("checking", "Checking for updates...");
    if (local.channel === "dev" || local.updateAuthority !== "direct") {
      this.#info = { ...NO_UPDATE, version: local.version, hash: currentHash };
      const why =
        local.channel === "dev" ? "Dev channel - updates disabled" : "Updates are managed externally or disabled";
      return this.#emit("no-update", why, { currentHash });
    }
    const response = await this.#fetch(local, `${local.channel}-${OS}-${process.arch}-update.json`);
    const manifest = (await response.json()) as Manifest;
    const { identifier, channel, version, hash } = manifest;
    if (identifier !== local.identifier || channel !== local.channel) throw new Error("UpdateIdentityMismatch");
    const updateAvailable = hash !== currentHash;
    if (updateAvailable) this.#offered = manifest;
    this.#info = { version, hash, updateAvailable, updateReady: hash === this.#downloadedHash, error: "" };
    const details = { currentHash, latestHash: hash };
    if (updateAvailable) this.#emit("update-available", "Update available", details);
    else this.#emit("no-update", "Already on latest version", details);
  }

  async #download(local: LocalInfo): Promise<void> {
    this.#emit("download-starting", "Starting update download...");
    if (!this.#offered) await this.#check(local);
    if (!this.#offered) return;
    const { hash, artifact } = this.#offered;
    if (hash !== this.#downloadedHash) {
      this.#emit("downloading", "Preparing the update with the native updater...", { latestHash: hash });
      await Bun.zstdDecompress(await (await this.#fetch(local, artifact.file)).bytes());
    }
    this.#downloadedHash = hash;
    this.#info = { ...this.#info, updateReady: true, error: "" };
    this.#emit("download-complete", "Update downloaded, verified, and staged", { latestHash: hash });
  }

  #apply(): void {
    if (!this.#info.updateReady) throw new Error("no update has been downloaded");
    this.agent.channel.report("updateApplied", this.#info.version);
  }
}
