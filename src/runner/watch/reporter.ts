/** Holds Playwright's runner, which has loaded the config and begun nothing, until a save. Then it narrows the run. */
import { writeFileSync } from "node:fs";
import { Session } from "node:inspector";
import { connect } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Reporter } from "@playwright/test/reporter";
import { isInstalled, peerOn } from "../../../driver/internal.ts";
import { launchOptions } from "../../config/launch-options.ts";
import { isSetUpIn } from "../../config/projects.ts";
import { foldersOf } from "../../plan/folders.ts";
import { currentPlan, type Plan } from "../../plan/index.ts";
import { importConfig, useOf } from "../../plan/user-config.ts";
import { exportOfConfig } from "../../playwright/config.ts";
import { isSpec, type Standing, WATCH_VARIABLE } from "./shapes.ts";

function loadedScripts(): string[] {
  const urls: string[] = [];
  const session = new Session();
  session.connect();
  session.on("Debugger.scriptParsed", ({ params }) => urls.push(params.url));
  session.post("Debugger.enable");
  session.disconnect();
  return urls.flatMap((url) => (url.startsWith("file:") && !isInstalled(url) ? fileURLToPath(url) : []));
}

/** Playwright loads its compiler for the first file that it has not seen before. */
async function warmCompiler(folder: string): Promise<void> {
  for (const name of ["warm.mts", "warm.cts"]) {
    writeFileSync(join(folder, name), "export default async (a: number) => a;");
    await exportOfConfig(join(folder, name));
  }
}

async function standBy(): Promise<string[]> {
  const { socket: path, scratch } = JSON.parse(process.env[WATCH_VARIABLE] as string);
  const { folder, configFile, catalog } = currentPlan() as Plan;
  const config = await importConfig(configFile);
  const projects = (config.projects ?? [{}]).map((project) => ({
    ...foldersOf({ config, folder }, project),
    ...launchOptions(useOf(config, project), folder),
  }));
  const standing: Standing = {
    roots: [folder, ...projects.flatMap(({ testDir, app }) => [testDir, app])],
    outputs: projects.flatMap(({ outputDir, userDataDir, snapshotDir, testDir }) =>
      [outputDir, userDataDir ?? [], snapshotDir === testDir ? [] : snapshotDir].flat(),
    ),
    loaded: loadedScripts(),
    hasSuite: Boolean(catalog),
  };
  const socket = connect(path);
  const saved = peerOn(socket).command("ready", [standing]) as Promise<string[]>;
  await Promise.all([saved, warmCompiler(scratch)]);
  socket.end();
  return saved;
}

const changed = await standBy();

export default class WatchReporter implements Reporter {
  printsToStdio(): boolean {
    return false;
  }

  async preprocess({ config, suite, testRun }: Parameters<NonNullable<Reporter["preprocess"]>>[0]): Promise<void> {
    const isSetUp = isSetUpIn(config.projects);
    const files = suite.suites.filter(({ title }) => !isSetUp(title)).flatMap((project) => project.suites);
    const inSetUp = suite.suites.filter(({ title }) => isSetUp(title)).flatMap((project) => project.suites);
    const has = (all: typeof files, path: string) => all.some(({ location }) => location?.file === path);
    const onlySpecs = changed.every((path) => !has(inSetUp, path) && (isSpec(path) || has(files, path)));
    if (changed.length === 0 || !onlySpecs) return;
    for (const file of files) if (!changed.includes(file.location?.file ?? "")) testRun.exclude(file);
  }
}
