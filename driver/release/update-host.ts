/** The server on loopback that takes the place of an app's update host. */
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join, resolve } from "node:path";
import type { Context } from "../core/context.ts";
import type { InstalledApp } from "../core/runtime.ts";
import { readJson } from "../host/files.ts";
import type { Update, UpdateSource, Version } from "../protocol/shapes.ts";
import { messageOf, SetupError } from "../utils/errors.ts";
import { type Release, readRelease } from "./artifacts.ts";
import { madeUp } from "./made-up.ts";

function send(response: ServerResponse, body: Buffer, fail?: Update["fail"]): void {
  const half = body.length >> 1;
  response.setHeader("Content-Length", body.length);
  if (fail === "cut-off") response.write(body.subarray(0, half), () => response.destroy());
  else response.end(fail === "corrupt" ? body.fill(0xff, half) : body);
}

export class UpdateHost {
  private installed: InstalledApp | undefined;
  /** The version that was installed or, where nothing is, that the app asked to install. */
  applied: string | null = null;
  #published: Omit<Update, "release"> & { release?: Release } = {};
  /** The patch that the app has fetched since its last check. */
  #patch: string | undefined;
  #server: Promise<Server> | undefined;

  constructor(private readonly context: Context) {}

  /** Before the app starts. `update` is its launch option. */
  async begin(installed: InstalledApp | undefined, update: Update | undefined): Promise<void> {
    this.installed = installed;
    if (!update) return;
    this.context.needAgent('The launch option "update"');
    await this.publish(update);
  }

  /** Whether the script has asked for an update that fails. */
  get fails(): boolean {
    return this.#published.fail !== undefined;
  }

  /** What the agent needs to reach this host. It holds for the app's later processes too. */
  async source(): Promise<UpdateSource> {
    this.#server ??= this.#listen();
    const { port } = (await this.#server).address() as AddressInfo;
    const { release, version } = this.#published;
    const installed = this.installed !== undefined;
    const applies = installed && version === undefined;
    this.context.forAgent.update = {
      url: `http://127.0.0.1:${port}`,
      channel: release?.app.channel,
      installed,
      applies,
    };
    return this.context.forAgent.update;
  }

  async publish({ release: folder, ...update }: Update): Promise<UpdateSource> {
    const own = this.installed?.version();
    const release = folder === undefined ? undefined : await readRelease(resolve(folder), own?.channel);
    if (update.patch && !own)
      throw new SetupError('Only an installed app takes a patch. Name the last release\'s installer as "app".');
    if (release && own) {
      if (release.app.identifier !== own.identifier) {
        throw new SetupError(
          `The release in ${release.folder} has the identifier "${release.app.identifier}", and the installed app has ` +
            `"${own.identifier}". An app's data is kept under its identifier, so the new version would lose it.`,
        );
      }
      const patch = `${release.prefix}-${own.hash}.patch`;
      if (update.patch && !existsSync(join(release.folder, patch))) {
        throw new SetupError(
          `${release.folder} has no ${patch}, the patch from ${own.version}. A build makes it from the release that ` +
            "it finds at release.baseUrl.",
        );
      }
    }
    this.#published = { ...update, release };
    return this.source();
  }

  async close(): Promise<void> {
    (await this.#server)?.close().closeAllConnections();
  }

  async #listen(): Promise<Server> {
    const server = createServer(({ url = "" }, response) => {
      // Bun asks again when a connection that it has used before is cut off.
      response.setHeader("Connection", "close");
      try {
        this.#respond(basename(decodeURIComponent(url.replace(/\?.*/, ""))), response);
      } catch (error) {
        this.context.journal.fault(`The update could not be served. ${messageOf(error)}`);
        response.writeHead(500).end();
      }
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    return server;
  }

  #respond(file: string, response: ServerResponse): void {
    const { release, version, fail } = this.#published;
    const step = file.endsWith("-update.json") ? "check" : file.endsWith(".tar.zst") ? "download" : undefined;
    if (step && step === fail) return void response.writeHead(500).end();
    const local = () =>
      this.installed?.version() ?? readJson<Version>(join(this.context.installation?.resources ?? "", "version.json"));
    // With nothing published, the app finds that it is the newest.
    const body = release ? this.#read(release, file, step) : madeUp(file, local(), version ?? local().version);
    if (!body) return void response.writeHead(404).end();
    if (release) this.context.journal.add("updater", `Served ${file}`);
    send(response, body, step === "download" ? fail : undefined);
  }

  #read({ folder, archive }: Release, file: string, step: string | undefined): Buffer | undefined {
    const { journal } = this.context;
    const { patch, fail } = this.#published;
    const isPatch = file.endsWith(".patch");
    if (isPatch && (patch === false || fail)) return undefined;
    // Electrobun 1.x makes the archive's name from its own, which in a dev build ends in "-dev".
    const path = join(folder, step === "download" && !this.installed ? archive : file);
    if (!file || !existsSync(path)) {
      if (step) throw new Error(`The app asked for ${file}, which ${folder} does not have.`);
      return undefined;
    }
    if (isPatch || step === "download") this.installed?.beforeUpdate();
    if (step === "download" && (this.#patch || patch)) {
      const message = `The app could not update with ${this.#patch ?? "a patch"}, and downloaded the whole release.`;
      if (patch === true) journal.fault(message);
      else journal.notes.add(message);
    }
    if (isPatch || step) this.#patch = isPatch ? file : undefined;
    return readFileSync(path);
  }
}
