/** The project's own commands that are part of its build. */
import { existsSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { run } from "../host/command.ts";
import { upwards } from "../host/files.ts";
import { messageOf, SetupError } from "../utils/errors.ts";
import { scriptPath } from "./in-bun.ts";
import { namesOf, versionInfo } from "./layout.ts";
import { buildVariables, type Project } from "./project.ts";

/** As for a script in the project's package.json, with the project's Bun at hand. */
function pathOf({ folder, bun }: Project): string {
  const bins = [...upwards(folder)].map((above) => join(above, "node_modules", ".bin"));
  return [...bins, process.env.PATH, dirname(bun)].join(delimiter);
}

export function runInProject(what: string, project: Project, command: string): Promise<string> {
  return run(what, command, [], { cwd: project.folder, shell: true, env: { ...process.env, PATH: pathOf(project) } });
}

export type HookName = keyof NonNullable<Project["config"]["scripts"]>;

/** Runs one of the config's `scripts`, if it is set. `out` is the folder that holds the app. */
export async function runHook(project: Project, name: HookName, out: string): Promise<void> {
  const { folder, config, bun, sdk, channel } = project;
  const script = config.scripts?.[name];
  if (!script) return;
  const file = resolve(folder, script);
  if (!existsSync(file)) throw new SetupError(`The ${name} script ${script} does not exist.`);
  const byHutch = sdk.generation === 2;
  const env = {
    ...process.env,
    ...buildVariables(channel),
    PATH: pathOf(project),
    ELECTROBUN_BUILD_DIR: out,
    ELECTROBUN_APP_NAME: namesOf(project)[byHutch ? "plain" : "file"],
    ELECTROBUN_APP_VERSION: versionInfo(project).version,
    ELECTROBUN_APP_IDENTIFIER: versionInfo(project).identifier,
    ELECTROBUN_ARTIFACT_DIR: resolve(folder, config.build?.artifactFolder ?? "artifacts"),
  };
  const args = byHutch ? [scriptPath("run-hook"), file] : [file];
  await run(`The ${name} script (${script})`, bun, args, { cwd: folder, env }).catch((error) => {
    throw new SetupError(`${messageOf(error)}\n\nIf tests do not need the config's scripts, set buildHooks: false.`);
  });
}
