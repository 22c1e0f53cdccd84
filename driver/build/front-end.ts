/** Makes a project's front end, unless that of an earlier launch or run still holds. */
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { runInProject } from "./commands.ts";
import { environment, keptFor, keptResult, runStep } from "./freshness.ts";
import { type Inputs, inputsInReach, merge } from "./inputs.ts";
import type { Project } from "./project.ts";

const VITE_CONFIGS = ["ts", "js", "mts", "mjs", "cts", "cjs"].map((ending) => `vite.config.${ending}`);

export function defaultFrontEnd(folder: string): string | undefined {
  return VITE_CONFIGS.some((name) => existsSync(join(folder, name))) ? "vite build" : undefined;
}

export function copySources({ folder, config }: Project): string[] {
  return Object.keys(config.build?.copy ?? {}).map((from) => resolve(folder, from));
}

/** Returns what the command can have read, and what it made. */
export async function buildFrontEnd(project: Project, command: string): Promise<Inputs> {
  const { folder, bun } = project;
  const step = { folder, record: join(keptFor(folder), "front-end.json"), key: [command, bun, environment()] };
  const make = async () => {
    await runInProject(`The front-end build (${command})`, project, command);
    const outputs = copySources(project);
    return { value: null, inputs: merge(inputsInReach(folder, command), { paths: outputs }), outputs };
  };
  return (keptResult(step) ?? (await runStep(step, make))).inputs;
}
