/** `doctor`'s checks of an app. Each calls what a run calls, so the two cannot disagree. */

import { type App, electrobun, type LaunchOptions } from "../../../driver/index.ts";
import type { Project } from "../../../driver/internal.ts";
import {
  buildProject,
  bundleFor,
  Cleanup,
  CONFIG_FILE,
  checkLibraries,
  checkRunsHere,
  displayFor,
  findBrowser,
  findBun,
  findFfmpeg,
  findHutch,
  findSdk,
  HANDOVER_SOURCE,
  isOlder,
  isProject,
  listOf,
  missingDesktopPackages,
  NO_FFMPEG,
  nativeBuildOf,
  openBundle,
  prepareDevkit,
  resolveRuntime,
  run,
  SetupError,
  SUPPORTED,
  usesHutch,
} from "../../../driver/internal.ts";
import { launchOptions } from "../../config/launch-options.ts";
import { readUserConfig, suiteProjects, useOf } from "../../plan/user-config.ts";
import type { Findings } from "./findings.ts";
import { managerOf, notLocked } from "./managers.ts";

function checkHutch(findings: Findings, folder: string): void {
  const hutch = findHutch();
  if (hutch) findings.ok("Hutch", hutch);
  else findings.note("Hutch", "Not installed. It is needed to prepare .hutch/devkit, and for a native build.");
  const { name, lock } = managerOf(folder);
  const unlocked = name === "hutch" && lock ? notLocked(folder, lock) : [];
  if (unlocked.length > 0)
    findings.note("Lock file", `hutch.lock lacks ${listOf(unlocked)}, so a frozen install fails. Run "hutch install".`);
}

/** The Electrobun version, its Bun and the build of the source: each needs the one before. */
async function checkSource(findings: Findings, options: LaunchOptions): Promise<Project | undefined> {
  if (usesHutch(options.app)) checkHutch(findings, options.app);
  const sdk = await findings.attempt("Electrobun", async () => {
    await prepareDevkit(options.app);
    return findSdk(options.app);
  });
  if (!sdk) return undefined;
  if (isOlder(SUPPORTED.newest, sdk.version)) {
    findings.note(
      "Electrobun",
      `${sdk.version}, which is newer than the driver. It knows those up to ${SUPPORTED.newest}.`,
    );
  } else findings.ok("Electrobun", sdk.version);

  const hasBun = await findings.attempt("Bun", async () => {
    const bun = await findBun(sdk.bunVersion);
    const version = (await run(bun, bun, ["--version"])).trim();
    if (version === sdk.bunVersion) findings.ok("Bun", `${version}, ${bun}`);
    else findings.note("Bun", `${bun} is ${version}, not the pinned ${sdk.bunVersion}. Unset ELECTROBUN_DRIVER_BUN.`);
    return true;
  });
  const build = hasBun && (await findings.attempt("Build", () => buildProject(options.app, options)));
  if (!build) return undefined;
  if (build.notes.length > 0) findings.note("Build", build.notes.join("\n"));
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

/** The real library comes with the SDK, so only `headless` can lack one. */
async function checkSymbols(findings: Findings, app: App): Promise<void> {
  const unknown = await app.evaluate<string[], undefined>(`${HANDOVER_SOURCE}.unknownSymbols`);
  if (unknown.length === 0) return findings.ok("Symbols", "headless serves all of this SDK's, but those for WGPU.");
  findings.note(
    "Symbols",
    `headless does not know ${listOf(unknown)}. It skips a call that has no result, and fails the test on any other. ` +
      `Use runtime: "native", or look for a newer driver.`,
  );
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
    try {
      if (!native) await checkSymbols(findings, app);
    } finally {
      await app.close();
    }
    const [error] = app.errors();
    if (error) throw error;
    findings.ok("Start", "The app starts and quits.");
  });
}

export async function checkApps(findings: Findings, configPath: string | undefined): Promise<void> {
  const apps = await findings.attempt("Config", async () => {
    const { config, folder, file } = await readUserConfig(configPath);
    if (!file && !isProject(folder))
      throw new SetupError(`${folder} has no ${CONFIG_FILE}. Run the command in your app's folder.`);
    const all = suiteProjects(config).map((project) => launchOptions(useOf(config, project), folder));
    return [...new Map(all.map((options) => [JSON.stringify(options), options])).values()];
  });
  for (const options of apps ?? []) {
    console.log();
    await checkApp(findings, options);
  }
}
