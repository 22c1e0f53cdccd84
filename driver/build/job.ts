/** For the scripts that run in Bun: the job arrives in a file, and the answer goes back in the same file. */
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

export async function doJob<Job>(work: (job: Job) => Promise<unknown>): Promise<never> {
  const file = process.argv[2] as string;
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
  const { default: config } = await import(pathToFileURL(file).href);
  if (typeof config !== "object" || config === null) throw `${file} must export an object as its default.`;
  return config;
}
