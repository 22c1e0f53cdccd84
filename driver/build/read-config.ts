/** Runs in Bun: evaluates a config, and lists the files that it imports. */
import { isAbsolute } from "node:path";
import { doJob, importConfig } from "./job.ts";

export interface Evaluated<Config> {
  config: Config;
  files: string[];
}

await doJob(async ({ file }: { file: string }): Promise<Evaluated<object>> => {
  const config = await importConfig(file);
  return { config, files: [file, ...Object.keys(import.meta.require.cache).filter((path) => isAbsolute(path))] };
});
