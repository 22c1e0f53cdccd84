/** Bundles a project's main process and views, unless those of an earlier launch or run still hold. */
import { existsSync, mkdirSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { copyTree } from "../host/files.ts";
import { removeTree } from "../host/kill.ts";
import type { Bundled, BundleJob } from "./bundle.ts";
import { digest, environment, keptFor, keptResult, runStep } from "./freshness.ts";
import { runInBun, scriptPath } from "./in-bun.ts";
import { type Inputs, inputsAround, inputsInReach, merge } from "./inputs.ts";
import type { Project } from "./project.ts";

export type CodeOptions = Pick<BundleJob, "section" | "modules" | "entry" | "lazy3d" | "coverage">;

/** So that another version of the driver bundles again. */
const ownCode = () =>
  readdirSync(dirname(scriptPath("bundle"))).map((name) => join(dirname(scriptPath("bundle")), name));

/** Puts `bun/` and `views/` into `app`. */
export async function buildCode(
  project: Project,
  options: CodeOptions,
  app: string,
): Promise<{ notes: string[]; inputs: Inputs }> {
  const { folder, sdk, configFile, configFiles, channel } = project;
  const place = join(realpathSync(keptFor(folder)), digest([options, channel, sdk.folder]));
  const [out, scratch] = [join(place, "app"), join(place, "entry")];
  const step = { folder, record: `${place}.json`, key: [project, environment()] };
  const make = async () => {
    removeTree(place);
    mkdirSync(scratch, { recursive: true });
    const job: BundleJob = { ...options, configFile, generation: sdk.generation, imports: sdk.imports, scratch, out };
    const { files, hadPlugins, notes } = await runInBun<Bundled>(`The build of ${folder}`, project, "bundle", job);
    const named = inputsAround(folder, [...files, ...configFiles, ...ownCode()]);
    return { value: notes, inputs: merge(named, hadPlugins ? inputsInReach(folder) : undefined) };
  };
  const { value: notes, inputs } = (existsSync(out) && keptResult<string[]>(step)) || (await runStep(step, make));
  // A build hook may rewrite any of it.
  copyTree(out, app);
  return { notes, inputs };
}
