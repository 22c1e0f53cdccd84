/** An app that its own installer has put in the private home. It runs from there, so that its updater can replace it. */
import * as fs from "node:fs";
import { basename, join } from "node:path";
import { extract } from "tar";
import type { Carryover } from "../../core/carryover.ts";
import { notYet } from "../../core/life.ts";
import type { LaunchOptions } from "../../core/options.ts";
import type { InstalledApp, Launch } from "../../core/runtime.ts";
import { Cleanup } from "../../host/cleanup.ts";
import { run } from "../../host/command.ts";
import { linkOrCopy, readJson, replaceFile, temporaryFolder } from "../../host/files.ts";
import { privateHome } from "../../host/home.ts";
import { killProcessesOf, readProc, removeTree } from "../../host/kill.ts";
import type { Version } from "../../protocol/shapes.ts";
import { stampOf } from "../../release/artifacts.ts";
import { UpdateHost } from "../../release/update-host.ts";
import { listOf, SetupError } from "../../utils/errors.ts";
import { type BuildJson, type Bundle, readBundle } from "./bundle.ts";
import type { Installer } from "./release.ts";

/** What a launch changes in the installed copy. The originals wait in `ORIGINALS`, which an update removes with them. */
const CHANGED = ["main.js", "build.json", "version.json", "app/bun/index.js"]
  .map((file) => `Resources/${file}`)
  .concat("bin/cottontail");
const ADDED = "Resources/electrobun-main.js";
const ORIGINALS = ".as-shipped";

/** What 2.x leaves beside the app when it hands an update to its helper, and what the helper answers. */
const HANDOVER = /^\.electrobun-update-\w+(\.result)?\.json$/;
const HELPER_MS = 120_000;

interface HelperResult {
  success: boolean;
  phase: string;
  message: string;
}

/**
 * The installer of 2.x and its update helper end by starting the app, which would have no agent and would know its real
 * update host. With `gate` on their LD_LIBRARY_PATH that copy cannot load Electrobun's library, and so ends at once.
 * The helper itself has to load, and it inherits CEF as a preload: so this names a library that CEF does not link.
 */
function shut(gate: string): void {
  replaceFile(join(gate, "libgtk-3.so.0"), "");
}

async function runInstaller({ file }: Installer, home: string): Promise<void> {
  const cleanup = new Cleanup();
  try {
    const folder = temporaryFolder(cleanup);
    cleanup.add(() => killProcessesOf(folder));
    const [program, gate] = [join(folder, "installer"), join(folder, "gate")];
    if (file.endsWith(".tar.gz")) await extract({ file, cwd: folder });
    else {
      // A download may have lost its mode.
      fs.copyFileSync(file, program);
      fs.chmodSync(program, 0o700);
    }
    shut(gate);
    // With no display, and nothing on its PATH, it opens no dialog.
    const env = { ...privateHome(home, join(folder, "tmp")), PATH: gate, LD_LIBRARY_PATH: gate };
    await run(`The installer ${basename(file)}`, program, [], { cwd: folder, env });
  } finally {
    await cleanup.run();
  }
}

/** By installer, the folders that no app is in. Each lasts as long as this process. */
const unused = new Map<string, string[]>();

/**
 * A home as the installer leaves it. Installing can take a minute, so a later launch gets a copy of the result. That has
 * to be at the same path, which the installer has written into its records.
 */
async function freshHome(installer: Installer, cleanup: Cleanup): Promise<string> {
  const key = stampOf(installer.file);
  const free = unused.get(key) ?? [];
  unused.set(key, free);
  const folder = free.pop() ?? temporaryFolder(new Cleanup());
  const [home, kept] = [join(folder, "home"), join(folder, "installed")];
  const copy = (from: string, to: string) => run("Copying the installed app", "cp", ["-a", "--reflink=auto", from, to]);
  if (fs.existsSync(kept)) await copy(kept, home);
  else await runInstaller(installer, home).then(() => copy(home, kept));
  cleanup.add(() => {
    removeTree(home);
    free.push(folder);
  });
  return home;
}

function refuseOptions({ channel, env = {} }: LaunchOptions): void {
  if (channel) throw new SetupError('An installed app is on the channel of its release. Leave "channel" out.');
  const moved = ["HOME", "XDG_DATA_HOME", "TMPDIR"].find((name) => name in env);
  if (moved)
    throw new SetupError(
      `An installed app stays in its private home, so "env" cannot set ${moved}. Use "userDataDir".`,
    );
}

export class Installed implements InstalledApp {
  readonly #app: string;
  /** What was beside the app when its process started. */
  #beside: string[] = [];
  #gate = "";
  #running: Version | undefined;
  #ownFiles: string[] = [];

  /** `root` is the folder of the app's channel. */
  private constructor(private readonly root: string) {
    this.#app = join(root, "app");
  }

  /** Runs the installer, unless this is a relaunch. */
  static async by(installer: Installer, options: LaunchOptions, cleanup: Cleanup, carryover: Carryover) {
    refuseOptions(options);
    if (!carryover.home && options.userDataDir) {
      fs.mkdirSync(options.userDataDir, { recursive: true });
      carryover.home = fs.realpathSync(options.userDataDir);
      await runInstaller(installer, carryover.home);
    }
    carryover.home ??= await freshHome(installer, carryover.cleanup);
    const { identifier, channel } = installer.app;
    const installed = new Installed(join(carryover.home, ".local", "share", identifier, channel));
    if (!fs.existsSync(installed.#app)) throw new SetupError(`${installer.file} has left no app in ${installed.#app}.`);
    installed.#restore();
    cleanup.add(() => installed.#restore());
    return installed;
  }

  bundle(): Bundle {
    return readBundle(this.#app);
  }

  version(): Version {
    return readJson(join(this.#app, "Resources", "version.json"));
  }

  beforeUpdate(): void {
    // Installing ends with setting the launcher's mode.
    const since = fs.statSync(join(this.#app, "bin", "launcher")).ctimeMs;
    this.#ownFiles = fs.readdirSync(this.#app, { recursive: true, encoding: "utf8" }).filter((name) => {
      const stats = fs.lstatSync(join(this.#app, name), { throwIfNoEntry: false });
      const isData = !name.endsWith(".log") && ![...CHANGED, ADDED].includes(name) && !name.startsWith(ORIGINALS);
      return isData && stats?.isFile() && stats.mtimeMs > since;
    });
  }

  comesBack(): boolean {
    if (this.#handedOver().length === 0) return false;
    shut(this.#gate);
    return true;
  }

  /** Before each process: lets an update finish, and reports what came of it. */
  async settle({ context }: Launch): Promise<void> {
    const host = context.feature(UpdateHost);
    const before = this.#running;
    if (before && this.#handedOver().length > 0) {
      const isHelper = (pid: string) => readProc(`${pid}/cmdline`).includes(`\0--apply-update\0${this.root}/`);
      const ended = () => fs.readdirSync("/proc").some(isHelper) && notYet("Electrobun's update helper did not end.");
      await context.life.until(ended, { poll: 50, timeout: HELPER_MS });
      killProcessesOf(context.folder as string);
      const file = this.#handedOver().find((name) => name.endsWith(".result.json"));
      const result = file ? readJson<HelperResult>(join(this.root, file)) : undefined;
      if (!result?.success && !host.fails) {
        const why = result ? `failed in the phase "${result.phase}": ${result.message}` : "ended with no result";
        context.journal.fault(`The update was not installed. Electrobun's helper ${why}.`);
      }
    }
    this.#restore();
    this.#running = this.version();
    const { version, hash } = this.#running;
    if (!before || before.hash === hash) return;
    host.applied = version;
    context.journal.add("updater", `Updated from ${before.version} to ${version}`);
    const lost = this.#ownFiles.filter((name) => !fs.existsSync(join(this.#app, name)));
    if (lost.length === 0) return;
    context.journal.fault(
      `The update to ${version} has deleted ${listOf(lost)}, which the app had written inside its own folder. An ` +
        "update replaces that folder: keep data in Utils.paths.userData.",
    );
  }

  /** Readies the installed copy for one process, as `stageBundle` does a private one. Returns its variables. */
  async stage(launch: Launch, bundle: Bundle, build: BuildJson, bun?: string): Promise<NodeJS.ProcessEnv> {
    const at = (name: string) => join(this.#app, name);
    fs.mkdirSync(at(ORIGINALS));
    for (const name of CHANGED) if (fs.existsSync(at(name))) linkOrCopy(at(name), at(`${ORIGINALS}/${basename(name)}`));
    if (bun) linkOrCopy(bun, at(bundle.runtime));
    replaceFile(at("Resources/build.json"), JSON.stringify(build));
    const { url } = await launch.context.feature(UpdateHost).source();
    // Since 2.0.7 "managed" names a host too.
    replaceFile(at("Resources/version.json"), JSON.stringify({ ...this.version(), baseUrl: url, managed: undefined }));
    this.#beside = fs.readdirSync(this.root);
    this.#gate = join(launch.folder, "gate");
    return { LD_LIBRARY_PATH: [this.#gate, launch.env.LD_LIBRARY_PATH].filter(Boolean).join(":") };
  }

  #handedOver(): string[] {
    const names = fs.existsSync(this.root) ? fs.readdirSync(this.root) : [];
    return names.filter((name) => HANDOVER.test(name) && !this.#beside.includes(name));
  }

  #restore(): void {
    const originals = join(this.#app, ORIGINALS);
    for (const name of CHANGED) {
      const original = join(originals, basename(name));
      if (fs.existsSync(original)) fs.renameSync(original, join(this.#app, name));
    }
    for (const path of [originals, join(this.#app, ADDED)]) fs.rmSync(path, { recursive: true, force: true });
  }
}
