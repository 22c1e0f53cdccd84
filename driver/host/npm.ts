import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { run } from "./command.ts";

/** Puts what a package has in `bin/` into an empty folder. npm brings the user's registry, proxy and cache along. */
export async function downloadPrograms(spec: string, folder: string): Promise<void> {
  const command = `npm pack ${spec} --loglevel=error --fetch-retries=1 --fetch-retry-mintimeout=1000`;
  await run(`npm pack ${spec}`, command, [], { cwd: folder, shell: true });
  const file = join(folder, readdirSync(folder)[0] as string);
  // Every command loads this file, and few download.
  const { extract } = await import("tar");
  await extract({ file, cwd: folder, strip: 2 }, ["package/bin"]);
  rmSync(file);
}
