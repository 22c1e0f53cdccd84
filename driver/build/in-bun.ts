/** Runs the scripts of this folder in Bun. Their side is `job.ts`. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Cleanup } from "../host/cleanup.ts";
import { run } from "../host/command.ts";
import { replaceFile, temporaryFolder } from "../host/files.ts";

export const scriptPath = (name: string) => fileURLToPath(new URL(`./${name}.js`, import.meta.url));

export interface Place {
  bun: string;
  folder: string;
  /** For the config, which the script imports. */
  env?: Record<string, string>;
  args?: string[];
}

/** Returns what the script answers. */
export async function runInBun<T>(what: string, place: Place, script: string, job: object): Promise<T> {
  const cleanup = new Cleanup();
  try {
    const file = join(temporaryFolder(cleanup), "job.json");
    replaceFile(file, JSON.stringify(job));
    await run(what, place.bun, ["--no-install", scriptPath(script), file, ...(place.args ?? [])], {
      cwd: place.folder,
      env: { ...process.env, ...place.env, NO_COLOR: "1", FORCE_COLOR: "0" },
    });
    return JSON.parse(readFileSync(file, "utf8"));
  } finally {
    await cleanup.run();
  }
}
