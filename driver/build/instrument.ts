/** Puts Istanbul's counters into a project's own code. It runs in Bun for what is bundled, and in Node for what is copied. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, extname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { BunPlugin } from "bun";
import { isInside, replaceFile } from "../host/files.ts";
import { isInstalled } from "../host/ignored.ts";
import { COUNTERS, COVERAGE_MAPS, LAST_COUNTS, TAKE_COUNTS } from "../protocol/coverage.ts";
import { createInstrumenter } from "./istanbul.ts";

const PACKAGE = fileURLToPath(new URL("../..", import.meta.url));
const isNotOwn = (path: string) => isInstalled(path) || path.endsWith(".min.js");
/** Nobody writes a line as long as this. */
const BUILT_LINE = /^.{2000}/m;
const MAP_COMMENT = /^\/\/# sourceMappingURL=(\S+)\s*$/m;

/** CEF drops what a document prints in `pagehide`, and a view that is removed gets no `beforeunload`. */
const PRINT_LAST = `
;globalThis.${COUNTERS}Last ??= ["beforeunload", "pagehide"].map((event) => globalThis.addEventListener?.(event, ((print) => () => print(${JSON.stringify(LAST_COUNTS)} + ${TAKE_COUNTS}))(console.debug)));`;

/** Returns the code with its counters, on the same lines. What they stand for goes into `app`. */
function instrument(code: string, file: string, app: string, inputSourceMap?: object): string {
  const ending = extname(file);
  const instrumenter = createInstrumenter({
    coverageVariable: COUNTERS,
    // The default makes a function from a string, which a page's policy may forbid.
    ...{ coverageGlobalScope: "globalThis", coverageGlobalScopeFunc: false },
    ...{
      parserPlugins: [/ts/.test(ending) && "typescript", !/ts$/.test(ending) && "jsx", "decorators-legacy"].filter(
        Boolean,
      ),
    },
    ...{ generatorOpts: { retainLines: true } },
    esModules: /^\s*(?:import|export)\b|\bimport\.meta\b|[;}]export\s*\{/m.test(code) || /ts|mjs/.test(ending),
    preserveComments: true,
    compact: false,
  });
  const counted = instrumenter.instrumentSync(code, file);
  const coverage = instrumenter.lastFileCoverage();
  if (!coverage) return code;
  const json = JSON.stringify({ ...coverage, inputSourceMap });
  mkdirSync(join(app, COVERAGE_MAPS), { recursive: true });
  writeFileSync(join(app, COVERAGE_MAPS, `${createHash("sha256").update(json).digest("hex")}.json`), json);
  return counted;
}

const unreadable = (file: string, error: unknown) =>
  `Coverage leaves out ${file}, which Istanbul cannot read: ${String(error).split("\n")[0]}`;

/** `others` are folders whose files are not the project's. */
export function coveragePlugin(app: string, others: string[], notes: string[]): BunPlugin {
  return {
    name: "coverage",
    setup(build) {
      const last = build.config.target === "browser" ? PRINT_LAST : "";
      build.onLoad({ filter: /\.(?:[cm]?[jt]s|[jt]sx)$/, namespace: "file" }, ({ path, loader }) => {
        const isOthers = isNotOwn(path) || [PACKAGE, ...others].some((folder) => isInside(folder, path));
        if (isOthers || !/^[jt]sx?$/.test(loader)) return undefined;
        try {
          return { contents: instrument(readFileSync(path, "utf8"), path, app) + last, loader };
        } catch (error) {
          notes.push(unreadable(path, error));
          return undefined;
        }
      });
    },
  };
}

/** With its sources named by their whole paths. */
function sourceMapOf(file: string, code: string): object | undefined {
  const url = MAP_COMMENT.exec(code)?.[1] ?? "";
  const inline = /^data:.*?;base64,(.*)/.exec(url)?.[1];
  const path = url && !inline ? resolve(dirname(file), decodeURIComponent(url)) : `${file}.map`;
  if (!inline && !existsSync(path)) return undefined;
  const {
    sourceRoot = "",
    sourcesContent: _,
    ...map
  } = JSON.parse(String(inline ? Buffer.from(inline, "base64") : readFileSync(path)));
  return { ...map, sources: map.sources.map((source: string) => resolve(dirname(path), sourceRoot, source)) };
}

/** Instruments the scripts that `build.copy` has put into the views. Returns notes on those that it has to leave out. */
export function instrumentCopies(folder: string, copy: Record<string, string>, app: string): string[] {
  const scripts = Object.entries(copy).flatMap(([from, to]) => {
    const source = resolve(folder, from);
    if (!existsSync(source)) return [];
    const names = statSync(source).isDirectory() ? readdirSync(source, { recursive: true, encoding: "utf8" }) : [""];
    return names.map((name) => [join(source, name), join(app, to, name)] as const);
  });
  return scripts.flatMap(([file, target]) => {
    if (!/\.m?js$/.test(file) || isNotOwn(file) || !isInside(join(app, "views"), target)) return [];
    try {
      const code = readFileSync(file, "utf8");
      const map = sourceMapOf(file, code);
      if (!map && BUILT_LINE.test(code))
        return `Coverage leaves out ${relative(folder, file)}, which has no source map. Have the front-end build write one.`;
      replaceFile(target, instrument(code.replace(MAP_COMMENT, ""), file, app, map) + PRINT_LAST);
      return [];
    } catch (error) {
      return unreadable(file, error);
    }
  });
}
