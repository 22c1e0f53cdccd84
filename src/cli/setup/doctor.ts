/** `doctor`'s checks of an app. Each calls what a run calls, so the two cannot disagree. */

import { electrobun, type LaunchOptions } from "../../../driver/index.ts";
import type { Project, Sdk } from "../../../driver/internal.ts";
import {
  buildProject,
  bundleFor,
  Cleanup,
  CONFIG_FILE,
  checkLibraries,
  checkRunsHere,
  compareSymbols,
  displayFor,
  findBrowser,
  findBun,
  findFfmpeg,
  findHutch,
  findSdk,
  isProject,
  listOf,
  missingDesktopPackages,
  NO_FFMPEG,
  nativeBuildOf,
  newerNote,
  openBundle,
  prepareDevkit,
  resolveRuntime,
  run,
  SetupError,
  usesHutch,
} from "../../../driver/internal.ts";
import { launchOptions } from "../../config/launch-options.ts";
import { readUserConfig, suiteProjects, useOf } from "../../plan/user-config.ts";
import type { Findings } from "./findings.ts";
import { managerOf, notLocked } from "./managers.ts";

function checkHutch(findings: Findings, folder: string): void {
  const hutch = findHutch(folder);
  if (hutch) findings.ok("Hutch", hutch);
  else findings.note("Hutch", "Not installed. It is needed to prepare .hutch/devkit, and for a native build.");
  const { name, lock } = managerOf(folder);
  const unlocked = name === "hutch" && lock ? notLocked(folder, lock) : [];
  if (unlocked.length > 0)
    findings.note("Lock file", `hutch.lock lacks ${listOf(unlocked)}, so a frozen install fails. Run "hutch install".`);
}

/** The Electrobun version, and its native symbols against those that the driver knows. */
async function checkSdk(findings: Findings, folder: string): Promise<Sdk | undefined> {
  const sdk = await findings.attempt("Electrobun", async () => {
    await prepareDevkit(folder);
    return findSdk(folder);
  });
  if (!sdk) return undefined;
  const newer = newerNote(sdk.version);
  if (newer) findings.note("Electrobun", newer.replace(/ "npx .*/, ""));
  else findings.ok("Electrobun", sdk.version);
  const { count, gaps } = compareSymbols(sdk);
  if (gaps.length > 0) findings.gap("Symbols", gaps.join("\n"));
  else findings.ok("Symbols", `The driver knows all ${count} that this SDK declares.`);
  return sdk;
}

/** The Electrobun version, its Bun and the build of the source: each needs the one before. */
async function checkSource(findings: Findings, options: LaunchOptions): Promise<Project | undefined> {
  if (usesHutch(options.app)) checkHutch(findings, options.app);
  const sdk = await checkSdk(findings, options.app);
  if (!sdk) return undefined;

  const hasBun = await findings.attempt("Bun", async () => {
    const bun = await findBun(sdk.bunVersion, sdk.arch);
    const version = (await run(bun, bun, ["--version"])).trim();
    if (version === sdk.bunVersion) findings.ok("Bun", `${version}, ${bun}`);
    else findings.note("Bun", `${bun} is ${version}, not the pinned ${sdk.bunVersion}. Unset ELECTROBUN_DRIVER_BUN.`);
    return true;
  });
  const build = hasBun && (await findings.attempt("Build", () => buildProject(options.app, options)));
  if (!build) return undefined;
  const notes = build.notes.filter((note) => note !== newerNote(sdk.version));
  if (notes.length > 0) findings.note("Build", notes.join("\n"));
  else findings.ok("Build", "The source builds.");
  return build.project;
}

async function checkBrowser(findings: Findings, { browser, headed }: LaunchOptions): Promise<void> {
  const { path, source, env } = await findBrowser(browser, headed);
  // On Windows, Chrome opens a window instead of printing its version.
  const asked = process.platform !== "win32" && run(path, path, ["--version"], { env: { ...process.env, ...env } });
  const version = /\d+(\.\d+){3}/.exec((await asked) || "")?.[0];
  const text = [version, path].filter(Boolean).join(", ");
  if (source !== "installed") findings.ok("Browser", text);
  else
    findings.note(
      "Browser",
      `${text}. Its updates can change pictures; name a fixed one in ELECTROBUN_DRIVER_BROWSER.`,
    );
}

async function checkDisplay(findings: Findings, options: LaunchOptions): Promise<void> {
  const cleanup = new Cleanup();
  try {
    const { env, notes } = await displayFor(options, cleanup);
    if (notes.length > 0) findings.note("Display", notes.join("\n"));
    else findings.ok("Display", `Native apps get ${env.DISPLAY ? "a private one" : "your screen"}.`);
    const lacking = process.platform === "linux" ? missingDesktopPackages(true).join(" ") : "";
    if (lacking) findings.note("Real desktop", `For desktop: "real", run "sudo apt-get install ${lacking}".`);
  } finally {
    await cleanup.run();
  }
}

/** Returns whether there is one. A run would make it, but that downloads Electrobun's binaries, which a check should not. */
async function checkNativeBuild(findings: Findings, options: LaunchOptions, project?: Project): Promise<boolean> {
  const found = project && !options.bundle ? await nativeBuildOf(project.folder, options) : true;
  if (found !== true) {
    const command = `${project?.sdk.generation === 2 ? "hutch " : ""}electrobun build`;
    findings.note("Native build", found || `None yet. For runs on Electrobun's own library, run "${command}".`);
    return false;
  }
  const bundle = await (project ? bundleFor(project, options.bundle) : openBundle(options.app));
  checkRunsHere(bundle);
  await checkLibraries(bundle, { ...process.env, ...options.env });
  findings.ok("Native build", `${bundle.root}, with ${bundle.hasCef ? "CEF" : "the system webview"}`);
  return true;
}

async function checkApp(findings: Findings, options: LaunchOptions): Promise<void> {
  const before = findings.stops;
  const runtime = await findings.attempt("App", () => resolveRuntime(options));
  if (!runtime) return;
  findings.ok("App", `${options.app}, on the ${runtime} runtime`);
  const [native, fromSource] = [runtime === "native", isProject(options.app)];
  const project = fromSource ? await checkSource(findings, options) : undefined;
  await findings.attempt("Browser", () => checkBrowser(findings, options), !native);
  const ffmpeg = findFfmpeg();
  if (ffmpeg) findings.ok("Video", ffmpeg);
  else findings.note("Video", NO_FFMPEG);
  await findings.attempt("Display", () => checkDisplay(findings, options), native);
  if (fromSource && !project) return;
  const built = await findings.attempt("Native build", () => checkNativeBuild(findings, options, project), native);
  if (findings.stops > before || (native && !built)) return;
  await findings.attempt("Start", async () => {
    const app = await electrobun.launch(options);
    await app.close();
    const [error] = app.errors();
    if (error) throw error;
    findings.ok("Start", "The app starts and quits.");
  });
}

async function appsOf(findings: Findings, configPath: string | undefined): Promise<LaunchOptions[]> {
  const apps = await findings.attempt("Config", async () => {
    const { config, folder, file } = await readUserConfig(configPath);
    if (!file && !isProject(folder))
      throw new SetupError(`${folder} has no ${CONFIG_FILE}. Run the command in your app's folder.`);
    const all = suiteProjects(config).map((project) => launchOptions(useOf(config, project), folder));
    return [...new Map(all.map((options) => [JSON.stringify(options), options])).values()];
  });
  return apps ?? [];
}

export async function checkApps(findings: Findings, configPath: string | undefined): Promise<void> {
  for (const options of await appsOf(findings, configPath)) {
    console.log();
    await checkApp(findings, options);
  }
}

/** What the apps' Electrobun needs that the driver lacks. Nothing is built or started. */
export async function checkUpstream(findings: Findings, configPath: string | undefined): Promise<void> {
  for (const folder of new Set((await appsOf(findings, configPath)).map(({ app }) => app))) {
    await findings.attempt("App", async () => {
      if (!isProject(folder))
        throw new SetupError(`${folder} has no ${CONFIG_FILE}. --upstream reads the SDK of a project folder.`);
      findings.ok("App", folder);
      await checkSdk(findings, folder);
    });
  }
}
