/** Runs in Bun, in the project's folder: bundles the main process and the views as Electrobun's own build does. */
import { existsSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { BuildConfig, BunPlugin } from "bun";
import { HANDOVER_SOURCE } from "../protocol/settings.ts";
import { doJob, importConfig } from "./job.ts";

export interface BundleJob {
  configFile: string;
  /** The section of the config's `build` that describes the main process. */
  section: "bun" | "cottontail";
  imports: Record<string, string>;
  modules: Record<string, string>;
  entry: boolean;
  /** Whether the SDK's 3D libraries load on first use. They are nine tenths of a 1.x bundle and of its start-up. */
  lazy3d: boolean;
  scratch: string;
  out: string;
}

type Section = Partial<BuildConfig> & { entrypoint?: string };
type FullConfig = { build?: { bun?: Section; cottontail?: Section; views?: Record<string, Section> } };

const quote = JSON.stringify;

function sourceFile(path: string, what: string): string {
  if (!existsSync(path)) throw `${what} is ${resolve(path)}, which does not exist.`;
  return realpathSync(path);
}

/** Every import of Electrobun gets the project's one copy, also in files outside the project. */
function sdkPlugin({ imports, lazy3d }: BundleJob): BunPlugin {
  const main = imports["electrobun/bun"] as string;
  const lazily = (_: string, name: string, from: string) =>
    `const ${name} = new Proxy({}, { get: (_, key) => import.meta.require(${quote(Bun.resolveSync(from, dirname(main)))})[key] });`;
  return {
    name: "electrobun-sdk",
    setup(build) {
      build.onResolve({ filter: /^electrobun(\/|$)/ }, ({ path }) =>
        imports[path] ? { path: imports[path] } : undefined,
      );
      if (!lazy3d) return;
      build.onLoad({ filter: new RegExp(`^${main.replace(/[^\w/]/g, ".")}$`) }, () => ({
        contents: readFileSync(main, "utf8").replace(/^import \* as (\w+) from "(three|@babylonjs\/core)";/gm, lazily),
        loader: "ts",
      }));
    },
  };
}

/** An entry that hands the SDK and the extra modules to the agent, then runs the app's own entry. */
function writeEntry({ imports, modules, entry, scratch }: BundleJob, appEntry: string): string {
  const main = imports["electrobun/bun"] as string;
  const write = (name: string, lines: string[]) => {
    writeFileSync(join(scratch, name), lines.join("\n"));
    return join(scratch, name);
  };
  const sdk = write("sdk.ts", [
    `import * as sdk from ${quote(main)};`,
    `import { ffi } from ${quote(join(dirname(main), "proc", "native.ts"))};`,
    `Object.assign(${HANDOVER_SOURCE}, { sdk, menuData: ffi.internal?.getMenuData }).loaded();`,
  ]);
  const extra = Object.entries(modules).map(([name, path], index) =>
    write(`module-${index}.ts`, [
      `import * as module from ${quote(sourceFile(path, `The module "${name}"`))};`,
      `${HANDOVER_SOURCE}.modules[${quote(name)}] = module;`,
    ]),
  );
  const files = [sdk, ...extra, ...(entry ? [sourceFile(appEntry, "The main process's entry point")] : [])];
  return write("index.ts", [...files.map((file) => `import ${quote(file)};`), `${HANDOVER_SOURCE}.started();`]);
}

/** The bundle runs from a copy, so its source map has to name the sources by their whole paths. */
function anchorSources(mapFile: string): void {
  const map = JSON.parse(readFileSync(mapFile, "utf8"));
  map.sources = map.sources.map((source: string) => resolve(dirname(mapFile), source));
  writeFileSync(mapFile, JSON.stringify(map));
}

await doJob(async (job: BundleJob): Promise<string[]> => {
  const { build = {} } = (await importConfig(job.configFile)) as FullConfig;
  const bundle = async ({ entrypoint: _, plugins = [], ...options }: Section, fixed: BuildConfig, sdk: BunPlugin) => {
    const result = await Bun.build({ ...options, ...fixed, plugins: [...plugins, sdk], metafile: true } as BuildConfig);
    if (!result.success) throw new AggregateError(result.logs);
    for (const { kind, path } of result.outputs)
      if (kind === "sourcemap" && fixed.target === "bun") anchorSources(path);
    return Object.keys(result.metafile?.inputs ?? { ".": 0 }).map((input) => resolve(input));
  };
  const main = build[job.section] ?? {};
  const entrypoints = [writeEntry(job, main.entrypoint ?? "src/bun/index.ts")];
  const inputs = await bundle(
    main,
    { entrypoints, outdir: join(job.out, "bun"), target: "bun", sourcemap: "linked" },
    sdkPlugin(job),
  );
  for (const [name, view] of Object.entries(build.views ?? {})) {
    const entrypoints = [sourceFile(view.entrypoint ?? "(not set)", `The entry point of the view "${name}"`)];
    const fixed = { entrypoints, outdir: join(job.out, "views", name), target: "browser" as const };
    inputs.push(...(await bundle(view, fixed, sdkPlugin({ ...job, lazy3d: false }))));
  }
  return [...new Set(inputs)].filter((input) => !input.startsWith(job.scratch));
});
