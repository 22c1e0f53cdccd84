/** For the scripts that run in Bun: the job arrives in a file, and the answer goes back in the same file. */
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

export async function doJob<Job>(work: (job: Job) => Promise<unknown>): Promise<never> {
  const [file] = process.argv.splice(2, 1) as [string];
  try {
    writeFileSync(file, JSON.stringify(await work(JSON.parse(readFileSync(file, "utf8")))));
  } catch (error) {
    for (const cause of error instanceof AggregateError ? error.errors : [error]) console.error(cause);
    process.exit(1);
  }
  // A config or a plugin may have left a timer or a watcher running.
  process.exit(0);
}

export async function importConfig(file: string): Promise<object> {
  const module = await import(pathToFileURL(file).href);
  // Electrobun also takes the sections as named exports.
  const config = module.default ?? (module.app || module.build ? { ...module } : undefined);
  if (typeof config !== "object" || config === null) throw `${file} must export an object as its default.`;
  return config;
}
