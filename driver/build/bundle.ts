/** Runs in Bun, in the project's folder: bundles the main process and the views as Electrobun's own build does. */
import { existsSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join, parse, resolve } from "node:path";
import type { BuildConfig, BunPlugin } from "bun";
import { onRealTimers } from "../protocol/clock.ts";
import { HANDOVER_SOURCE } from "../protocol/settings.ts";
import { asHutchReads, markAsBuns, type Section, targetOf, writeView } from "./hutch-rules.ts";
import { doJob, importConfig } from "./job.ts";

export interface BundleJob {
  configFile: string;
  generation: 1 | 2;
  /** The section of the config's `build` that describes the main process. */
  section: "bun" | "cottontail";
  imports: Record<string, string>;
  modules: Record<string, string>;
  entry: boolean;
  /** Whether the SDK's 3D libraries load on first use. They are nine tenths of a 1.x bundle and of its start-up. */
  lazy3d: boolean;
  /** Whether the project's own code counts what it runs. */
  coverage: boolean;
  scratch: string;
  out: string;
}

export interface Bundled {
  files: string[];
  /** Whether a plugin ran, which may have read any file. */
  hadPlugins: boolean;
  notes: string[];
}

type FullConfig = { build?: { bun?: Section; cottontail?: Section; views?: Record<string, Section> } };

const quote = JSON.stringify;

function sourceFile(path: string, what: string): string {
  if (!existsSync(path)) throw `${what} is ${resolve(path)}, which does not exist.`;
  return realpathSync(path);
}

/** Every import of Electrobun gets the project's one copy, also in files outside the project. */
function sdkPlugin({ imports, lazy3d }: BundleJob, isView = false): BunPlugin {
  const main = imports["electrobun/bun"] as string;
  const lazily = (_: string, name: string, from: string) =>
    `const ${name} = new Proxy({}, { get: (_, key) => import.meta.require(${quote(Bun.resolveSync(from, dirname(main)))})[key] });`;
  return {
    name: "electrobun-sdk",
    setup(build) {
      build.onResolve({ filter: /^electrobun(\/|$)/ }, ({ path }) =>
        imports[path] ? { path: imports[path] } : undefined,
      );
      if (isView) return;
      const root = resolve(main, "../../..").replace(/[^\w/]/g, ".");
      build.onLoad({ filter: new RegExp(`^${root}[\\\\/].*\\.ts$`) }, ({ path }) => {
        const source = onRealTimers(path, readFileSync(path, "utf8"));
        const heavy = /^import \* as (\w+) from "(three|@babylonjs\/core)";/gm;
        return { contents: lazy3d && path === main ? source.replace(heavy, lazily) : source, loader: "ts" };
      });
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

await doJob(async (job: BundleJob): Promise<Bundled> => {
  const { build = {} } = (await importConfig(job.configFile)) as FullConfig;
  const byHutch = job.generation === 2;
  const result: Bundled = { files: [], hadPlugins: false, notes: [] };
  const sdkFolder = resolve(job.imports["electrobun/bun"] as string, "../../..");
  const counting = job.coverage
    ? [(await import("./instrument.ts")).coveragePlugin(job.out, [job.scratch, sdkFolder], result.notes)]
    : [];
  const bundle = async (name: string, given: Section, fixed: BuildConfig, sdk: BunPlugin) => {
    const dropped = (names: string[]) => result.notes.push(`Hutch ignores ${names.join(", ")} in build.${name}.`);
    const { entrypoint: _, plugins = [], ...options } = byHutch ? asHutchReads(given, dropped) : given;
    const built = await Bun.build({
      ...options,
      ...fixed,
      plugins: [...plugins, sdk, ...counting],
      metafile: true,
    } as BuildConfig);
    if (!built.success) throw new AggregateError(built.logs);
    const files = Object.keys(built.metafile?.inputs ?? {}).map((input) => resolve(input));
    result.files.push(...files.filter((file) => !file.startsWith(job.scratch)));
    // An older Bun does not list what it read.
    result.hadPlugins ||= files.length === 0 || (!byHutch && plugins.length > 0);
    return built.outputs;
  };

  const main = build[job.section] ?? {};
  const { entrypoint = "src/bun/index.ts" } = main;
  if (!byHutch && !main.naming && parse(entrypoint).name !== "index")
    result.notes.push(`Electrobun 1.x starts bun/index.js, so its own build of ${entrypoint} would not start.`);
  const forNode = byHutch && job.section === "bun";
  const target = byHutch ? targetOf(main, forNode ? "node" : "bun") : "bun";
  const outputs = await bundle(
    job.section,
    {
      ...main,
      ...(byHutch && { format: "esm" }),
      ...(forNode && { external: [...(main.external ?? []), "bun", "bun:ffi"] }),
    },
    { entrypoints: [writeEntry(job, entrypoint)], outdir: join(job.out, "bun"), target, sourcemap: "linked" },
    sdkPlugin(job),
  );
  if (target !== "bun") await markAsBuns(join(job.out, "bun", "index.js"));
  for (const { kind, path } of outputs) if (kind === "sourcemap") anchorSources(path);

  for (const [name, view] of Object.entries(build.views ?? {})) {
    if (byHutch && !view.entrypoint) continue;
    if (!byHutch && view.entrypoint && !existsSync(view.entrypoint)) {
      result.notes.push(`The view "${name}" is left out, as Electrobun 1.x does: ${view.entrypoint} does not exist.`);
      continue;
    }
    const entrypoints = [sourceFile(view.entrypoint ?? "(not set)", `The entry point of the view "${name}"`)];
    const outdir = join(job.out, "views", name);
    const fixed: BuildConfig = {
      entrypoints,
      outdir: byHutch ? undefined : outdir,
      target: byHutch ? targetOf(view, "browser") : "browser",
    };
    const outputs = await bundle(`views.${name}`, view, fixed, sdkPlugin(job, true));
    if (byHutch) await writeView(outputs, outdir);
  }
  return result;
});
