/** What no driver can save: a fresh app has to run its main process. Here it has no agent, no Worker and no page. */
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildProject } from "../../dist/driver/build/index.js";

const NO_LIBRARY = fileURLToPath(new URL("no-library.js", import.meta.url));

/** The arguments of `execFile` that run it once. */
export async function mainProcessOf(folder) {
  const { project, app } = await buildProject(folder);
  return [project.bun, ["--preload", NO_LIBRARY, join(app, "bun/index.js")], { cwd: join(app, "..") }];
}

/** Lines for a spec on bare Playwright. With MAIN_PROCESS set, each test waits for a main process that ran beside it. */
export const WITH_MAIN_PROCESS = `
import { execFile } from "node:child_process";
import { promisify } from "node:util";
let ran;
if (process.env.MAIN_PROCESS) {
  test.beforeEach(() => void (ran = promisify(execFile)(...JSON.parse(process.env.MAIN_PROCESS))));
  test.afterEach(() => ran);
}`;
