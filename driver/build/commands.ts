/** The project's own commands that are part of its build. */
import { existsSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { run } from "../host/command.ts";
import { upwards } from "../host/files.ts";
import { SetupError } from "../utils/errors.ts";
import { ARCH, OS, type Project } from "./project.ts";

const VITE_CONFIGS = ["ts", "js", "mts", "mjs", "cts", "cjs"].map((ending) => `vite.config.${ending}`);

/** Runs a command as a script in the project's package.json would run, with the project's Bun at hand. */
export function runInProject(what: string, { folder, bun }: Project, command: string): Promise<string> {
  const bins = [...upwards(folder)].map((above) => join(above, "node_modules", ".bin"));
  const PATH = [...bins, process.env.PATH, dirname(bun)].join(delimiter);
  return run(what, command, [], { cwd: folder, shell: true, env: { ...process.env, PATH } });
}

/** Makes the front end. Returns whether there was anything to run. */
export async function buildFrontEnd(project: Project, setting: string | false | undefined): Promise<boolean> {
  const hasVite = VITE_CONFIGS.some((name) => existsSync(join(project.folder, name)));
  const command = setting ?? (hasVite && "vite build");
  if (command) await runInProject(`The front-end build (${command})`, project, command);
  return Boolean(command);
}

/** Runs one of the config's `scripts`. Returns whether there was one. */
export async function runHook(project: Project, name: "preBuild" | "postBuild", bundle: string): Promise<boolean> {
  const { folder, config, bun } = project;
  const script = config.scripts?.[name];
  if (!script) return false;
  if (!existsSync(join(folder, script))) throw new SetupError(`The ${name} script ${script} does not exist.`);
  const env = {
    ...process.env,
    ELECTROBUN_BUILD_ENV: "dev",
    ELECTROBUN_OS: OS,
    ELECTROBUN_ARCH: ARCH,
    ELECTROBUN_BUILD_DIR: bundle,
    ELECTROBUN_APP_NAME: versionInfo(project).name,
    ELECTROBUN_APP_VERSION: versionInfo(project).version,
    ELECTROBUN_APP_IDENTIFIER: versionInfo(project).identifier,
    ELECTROBUN_ARTIFACT_DIR: join(folder, config.build?.artifactFolder ?? "artifacts"),
  };
  await run(`The ${name} script (${script})`, bun, [script], { cwd: folder, env });
  return true;
}

/** The `version.json` of a dev build. */
export function versionInfo({ config: { app, release } }: Project) {
  return {
    version: app?.version ?? "0.1.0",
    hash: "dev",
    channel: "dev",
    baseUrl: release?.baseUrl ?? "",
    name: `${(app?.name ?? "MyApp").replaceAll(" ", "")}-dev`,
    identifier: app?.identifier ?? "com.example.myapp",
  };
}
