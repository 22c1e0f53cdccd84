/** The project's own commands that are part of its build. */
import { existsSync, realpathSync, symlinkSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { cachePath, makeOnce } from "../host/cache.ts";
import { run } from "../host/command.ts";
import { linkOrCopy, upwards } from "../host/files.ts";
import { messageOf, SetupError } from "../utils/errors.ts";
import { digest } from "./freshness.ts";
import { needsMirror, withMirror } from "./hook-mirror.ts";
import { scriptPath } from "./in-bun.ts";
import { namesOf, versionInfo } from "./layout.ts";
import { buildFolderOf, buildVariables, OS, type Project } from "./project.ts";

/** What only cmd.exe understands. A project's other commands are for Bun's shell, which `bun run` uses on Windows. */
const FOR_CMD = /%\w+%|\bset\s+"?\w+=|\\/i;

/** As for a script in the project's package.json, with the project's Bun at hand under both its names. */
async function pathOf({ folder, bun }: Project): Promise<string> {
  const bins = [...upwards(folder)].map((above) => join(above, "node_modules", ".bin"));
  const program = realpathSync(bun);
  const own = await makeOnce(cachePath("bin", digest(program)), async (place) => {
    for (const name of ["bun", "bunx"])
      if (OS === "win") linkOrCopy(program, join(place, `${name}.exe`));
      else symlinkSync(program, join(place, name));
  });
  return [...bins, process.env.PATH, own].join(delimiter);
}

export async function runInProject(what: string, project: Project, command: string): Promise<string> {
  const options = { cwd: project.folder, env: { ...process.env, PATH: await pathOf(project) } };
  if (OS === "win" && !FOR_CMD.test(command)) return run(what, project.bun, ["exec", command], options);
  return run(what, command, [], { ...options, shell: true });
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
    ...buildVariables(channel, sdk),
    PATH: await pathOf(project),
    ELECTROBUN_APP_NAME: namesOf(project)[byHutch ? "plain" : "file"],
    ELECTROBUN_APP_VERSION: versionInfo(project).version,
    ELECTROBUN_APP_IDENTIFIER: versionInfo(project).identifier,
    ELECTROBUN_ARTIFACT_DIR: resolve(folder, config.build?.artifactFolder ?? "artifacts"),
  };
  const real = realpathSync(file);
  const start = async (at: (path: string) => string, build: string) => {
    const args = [...(byHutch ? [scriptPath("run-hook")] : []), at(real)];
    const options = { cwd: at(folder), env: { ...env, PWD: at(folder), ELECTROBUN_BUILD_DIR: build } };
    await run(`The ${name} script (${script})`, bun, args, options).catch((error) => {
      throw new SetupError(`${messageOf(error)}\n\nIf tests do not need the config's scripts, set buildHooks: false.`);
    });
  };
  if (name === "preBuild" || !needsMirror(project, real)) await start((path) => path, out);
  else await withMirror(project, real, out, (inMirror) => start(inMirror, inMirror(buildFolderOf(project))));
}
