/** Points the SDK's own updater at the driver's host, and lets it install only over an installed app. */
import { copyFileSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { UpdateSource } from "../../protocol/shapes.ts";
import type { Agent } from "../core/agent.ts";
import { CoreUpdater, type LocalInfo } from "../sdk/core-updater.ts";
import { dataFolderOf } from "../sdk/data-folder.ts";

interface SdkUpdater {
  getLocalInfo?(): Promise<LocalInfo>;
  /** Its name before 1.18. */
  getLocallocalInfo(): Promise<LocalInfo>;
  getStatusHistory(): { status: string; message: string }[];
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

/** Returns the function to call whenever the SDK may have become reachable. */
export function serveUpdater(agent: Agent): () => void {
  const { channel, handover, seam, settings } = agent;
  const file = resolve("../Resources/version.json");
  const core = new CoreUpdater(agent, file);
  if (!settings.update?.installed) seam.serve(core.symbols());
  const sdkUpdater = () => (handover.sdk as { Updater: SdkUpdater }).Updater;
  let source = settings.update;
  let [posing, wrapped] = [false, false];
  const point = (local: LocalInfo, { url, channel }: UpdateSource) => {
    Object.assign(local, { baseUrl: url, channel: channel ?? (local.channel === "dev" ? "stable" : local.channel) });
    if (!posing) poseAsInstalled(local);
    posing = true;
  };
  if (source && !source.installed) {
    const local = JSON.parse(readFileSync(file, "utf8"));
    point(local, source);
    rmSync(file);
    writeFileSync(file, JSON.stringify(local));
  }
  channel.handle({
    async serveUpdate(given) {
      source = given;
      if (given.applies) return;
      // Whichever updater the SDK has keeps the one object that it has read, so a change to it holds.
      const local = await (sdkUpdater().getLocalInfo ?? sdkUpdater().getLocallocalInfo)();
      if (!given.installed) point(core.local ?? local, given);
    },
    updateStatuses: () =>
      sdkUpdater()
        .getStatusHistory()
        .map(({ status }) => status),
  });
  return () => {
    try {
      const updater = sdkUpdater();
      const { applyUpdate } = updater;
      const apply = async () => {
        await applyUpdate();
        const last = updater.getStatusHistory().at(-1);
        if (last?.status === "error") channel.report("updateFailed", last.message);
      };
      if (wrapped) return;
      wrapped = true;
      updater.applyUpdate = async () => {
        if (source?.applies) return apply();
        const info = updater.updateInfo();
        if (info?.updateReady) channel.report("updateApplied", info.version);
      };
    } catch {
      // A shipped bundle defines it later, or has no updater.
    }
  };
}
