/** Serves an update from loopback to the SDK's own updater, and keeps it from ever installing one. */
import { copyFileSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Update } from "../../protocol/shapes.ts";
import type { Agent } from "../core/agent.ts";
import { CoreUpdater, type LocalInfo } from "../sdk/core-updater.ts";
import { dataFolderOf } from "../sdk/data-folder.ts";

interface SdkUpdater {
  getLocalInfo?(): Promise<LocalInfo>;
  /** Its name before 1.18. */
  getLocallocalInfo(): Promise<LocalInfo>;
  getStatusHistory(): { status: string }[];
  updateInfo(): { updateReady?: boolean; version: string } | undefined;
  applyUpdate(): Promise<void>;
}

const DECOMPRESS = `const [input, output] = ["-i", "-o"].map((flag) => Bun.argv[Bun.argv.indexOf(flag) + 1]);
await Bun.write(output, Bun.zstdDecompressSync(await Bun.file(input).bytes()));`;

/** Only a native build has the decompressor, and on Windows no script can take its name. So its calls go to Bun. */
function decompressWithBun(program: string, bun: string): void {
  writeFileSync(program, "");
  writeFileSync(`${program}.js`, DECOMPRESS);
  type Options = { cmd: string[] };
  // `node:child_process` calls it too.
  const original = Bun.spawnSync as (...args: unknown[]) => unknown;
  const spawnSync = (first: string[] | Options, second?: object) => {
    const options = Array.isArray(first) ? { ...second, cmd: first } : first;
    if (options?.cmd?.[0] !== program) return original(first, second);
    const env = { ...process.env, LD_PRELOAD: "" };
    return original({ ...options, cmd: [bun, `${program}.js`, ...options.cmd.slice(1)], argv0: undefined, env });
  };
  Object.assign(Bun, { spawnSync });
}

/**
 * The updater works only in an installed release, and looks for its decompressor beside the running program. So the
 * app gets such a place in its private home, and is told that it runs from there.
 */
function poseAsInstalled(local: LocalInfo): void {
  const bin = join(dataFolderOf(local), "app", "bin");
  const real = process.execPath;
  rmSync(bin, { recursive: true, force: true });
  mkdirSync(bin, { recursive: true });
  const isWindows = process.platform === "win32";
  (isWindows ? copyFileSync : symlinkSync)(real, join(bin, basename(real)));
  decompressWithBun(join(bin, isWindows ? "zig-zstd.exe" : "zig-zstd"), real);
  process.execPath = join(bin, basename(real));
}

async function respond(request: Request, local: LocalInfo, { version, fail }: Update): Promise<Response> {
  const hash = version === local.version ? local.hash : Bun.hash(version).toString(36);
  const file = decodeURIComponent(new URL(request.url).pathname.slice(1));
  const [, prefix, platform, arch] = /^(.*-(\w+)-(\w+))-update\.json$/.exec(file) ?? [];
  const asked = prefix ? "check" : file.endsWith(".tar.zst") ? "download" : undefined;
  if (!asked || asked === fail) return new Response(null, { status: asked ? 500 : 404 });
  const { identifier, channel, name } = local;
  if (asked === "check") {
    const artifact = { file: `${prefix}-update.tar.zst` };
    return Response.json({ schemaVersion: 1, identifier, channel, version, hash, platform, arch, artifact });
  }
  const archive = new Bun.Archive({ [`${name}/Resources/version.json`]: JSON.stringify({ ...local, version, hash }) });
  return new Response(new Uint8Array(Bun.zstdCompressSync(await archive.bytes())));
}

/** Returns the function to call whenever the SDK may have become reachable. */
export function serveUpdater(agent: Agent): () => void {
  const { channel, handover, seam, settings } = agent;
  const file = resolve("../Resources/version.json");
  const core = new CoreUpdater(agent, file);
  seam.serve(core.symbols());
  const sdkUpdater = () => (handover.sdk as { Updater: SdkUpdater }).Updater;
  let served: Update | undefined;
  const serve = (local: LocalInfo, update: Update) => {
    const first = !served;
    served = update;
    if (!first) return;
    const { url } = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch: (request) => respond(request, local, served as Update),
    });
    Object.assign(local, { baseUrl: url.href, channel: local.channel === "dev" ? "stable" : local.channel });
    poseAsInstalled(local);
  };
  if (settings.update) {
    const local = JSON.parse(readFileSync(file, "utf8"));
    serve(local, settings.update);
    rmSync(file);
    writeFileSync(file, JSON.stringify(local));
  }
  channel.handle({
    async serveUpdate(update) {
      // Whichever updater the SDK has keeps the one object that it has read, so a change to it holds.
      const local = await (sdkUpdater().getLocalInfo ?? sdkUpdater().getLocallocalInfo)();
      serve(core.local ?? local, update);
    },
    updateStatuses: () =>
      sdkUpdater()
        .getStatusHistory()
        .map(({ status }) => status),
  });
  return () => {
    try {
      const updater = sdkUpdater();
      updater.applyUpdate = async () => {
        const info = updater.updateInfo();
        if (info?.updateReady) channel.report("updateApplied", info.version);
      };
    } catch {
      // A shipped bundle defines it later, or has no updater.
    }
  };
}
