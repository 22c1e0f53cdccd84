/** The project of one client, and the app that runs for it. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { type App, electrobun, type LaunchOptions } from "../../../driver/index.ts";
import { isInside, upwards } from "../../../driver/internal.ts";
import { launchOptions } from "../../config/launch-options.ts";
import { foldersOf } from "../../plan/folders.ts";
import { readUserConfig, suiteProjects, useOf } from "../../plan/user-config.ts";
import { baselineFolder } from "../../visual/baseline-file.ts";
import { trySpec } from "../drive/try-spec.ts";
import { Driven } from "./driven.ts";
import { pagesOf } from "./refs.ts";
import type { Reply } from "./reply.ts";

const FIRST_WINDOW_MS = 10_000;
const STARTED = Date.now();

export interface SessionOptions {
  config?: string;
  project?: string;
}

type LaunchChoice = Pick<LaunchOptions, "runtime" | "headed">;

export class Session {
  readonly #abort = new AbortController();
  #driven: Driven | undefined;
  #choice: LaunchChoice = {};

  constructor(private readonly options: SessionOptions) {}

  get driven(): Driven {
    if (this.#driven) return this.#driven;
    throw new Error("No app runs. Call launch, or attach.");
  }

  /** The app's state, for a reply that is an error. */
  async afterError(): Promise<Reply> {
    const report = await this.#driven?.report("changes", false);
    return report?.data?.length ? report : {};
  }

  /** What was chosen once holds for the launches after it. */
  async launch(choice: LaunchChoice): Promise<Reply> {
    const { use, folder, file, hasServer } = await this.#project();
    this.#choice = { ...this.#choice, ...choice };
    await this.close();
    const app = await electrobun.launch({ ...launchOptions(use, folder), ...this.#choice });
    return this.#take(app, [
      `Launched on ${app.runtime}, from the source as it is now. A new recording has begun.`,
      hasServer && "The config's webServer is not started for it.",
      file &&
        statSync(file).mtimeMs > STARTED &&
        "The Playwright config has changed: restart this server to apply that.",
    ]);
  }

  async attach(port?: number): Promise<Reply> {
    await this.#project();
    await this.close();
    const limits = "It has pages and pictures. Its native dialogs, menus, RPC and main process are out of reach.";
    return this.#take(await electrobun.attach({ port }), [`Attached. ${limits}`]);
  }

  async close(): Promise<void> {
    const driven = this.#driven;
    this.#driven = undefined;
    await driven?.app.close();
  }

  /** Also stops a spec that is being tried. */
  end(): Promise<void> {
    this.#abort.abort();
    return this.close();
  }

  /** Writes the recording as a spec, and runs that on a fresh app. */
  async save(name: string): Promise<Reply> {
    const { app, recorder, question } = this.driven;
    if (question.length > 0) throw new Error("A dialog is open. Call answer_dialog first.");
    const { folder, testDir, snapshotDir } = await this.#project();
    const pictures = pagesOf(app).map((page) => join(snapshotDir, baselineFolder(app.browserView(page).renderer)));
    for (const target of [testDir, ...pictures]) {
      const existing = [...upwards(target)].find((above) => existsSync(above)) as string;
      if (!isInside(realpathSync(folder), realpathSync(existing)))
        throw new Error(`Nothing was saved: ${target} is outside the project, ${folder}.`);
    }
    recorder.rename(name);
    const path = recorder.save();
    const source = recorder.view().lines.map(({ code }) => code);
    const [{ config, project }, { runtime }] = [this.options, this.#choice];
    const args = [config && `--config=${config}`, project && `--project=${project}`].flatMap((arg) => arg || []);
    const env = runtime ? { ELECTROBUN_RUNTIME: runtime } : {};
    const { passed, output } = await trySpec(path, args, { env, signal: this.#abort.signal });
    const weak = recorder.asserts ? "" : " It asserts nothing: call assert, and save again.";
    const saved = `Saved ${relative(folder, resolve(path))}`;
    if (passed) return { said: `${saved}. It passed on a fresh app.${weak}`, data: source };
    const hint = "What evaluate did is not in it, and it runs faster than you did: it may need a wait_for.";
    return { said: `${saved}, but it FAILED on a fresh app. ${hint}`, data: [output, ...source], failed: true };
  }

  async #take(app: App, said: (string | false | undefined)[]): Promise<Reply> {
    const { testDir, snapshotDir, use } = await this.#project();
    this.#driven = new Driven(app, { testDir, snapshotDir, failOn: use?.failOn });
    await this.#driven.shown(FIRST_WINDOW_MS);
    const report = await this.#driven.report("all");
    return { ...report, said: [...said, report.said].filter(Boolean).join(" ") };
  }

  async #project() {
    const { config, folder, file } = await readUserConfig(this.options.config);
    const name = this.options.project;
    const project = name ? config.projects?.find((one) => one.name === name) : suiteProjects(config)[0];
    if (name && !project) throw new Error(`The config has no project "${name}".`);
    return {
      ...{ folder, file, use: useOf(config, project), hasServer: Boolean(config.webServer) },
      ...foldersOf({ config, folder }, project),
    };
  }
}
