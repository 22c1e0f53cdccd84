/** Where `headless` gets the Dawn library that a built app has beside its launcher. */
import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { buildFolderOf, OS, type Project } from "../build/project.ts";
import { upwards } from "../host/files.ts";
import { SetupError } from "../utils/errors.ts";

const FILE = { macos: "libwebgpu_dawn.dylib", win: "webgpu_dawn.dll" }[OS] ?? "libwebgpu_dawn.so";

/** The variable that shows the SDK its Dawn: the user's own, or that of an earlier build or download. */
export function dawnVariable(project: Project, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const { folder, platform, sdk } = project;
  const given = env.ELECTROBUN_WGPU_PATH;
  // The SDK would pass over it in silence.
  if (given && !existsSync(given)) throw new SetupError(`ELECTROBUN_WGPU_PATH names ${given}, which does not exist.`);
  if (given || !platform.bundleWGPU) return given ? { ELECTROBUN_WGPU_PATH: resolve(given) } : {};
  const built = buildFolderOf(project, "dev");
  const bundles = existsSync(built) ? readdirSync(built).map((name) => join(built, name)) : [];
  const downloads = [...upwards(folder)].map((up) =>
    join(up, "node_modules/.electrobun-cache/wgpu", `${OS}-${sdk.arch}`),
  );
  const files = [...bundles, ...downloads].flatMap((root) =>
    ["bin", "lib", "Contents/MacOS"].map((below) => join(root, below, FILE)),
  );
  return { ELECTROBUN_WGPU_PATH: files.find(existsSync) };
}
