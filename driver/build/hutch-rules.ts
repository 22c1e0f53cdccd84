/** Runs in Bun: where Hutch's bundling differs from that of Electrobun 1.x, which hands a section to `Bun.build` whole. */
import { basename, dirname, join } from "node:path";
import type { BuildArtifact, BuildConfig, BunPlugin, Target } from "bun";

export type Section = Partial<BuildConfig> & { entrypoint?: string; alias?: Record<string, string> };

const PASSED_ON = ["minify", "sourcemap", "external", "define", "alias", "format"];
/** Read by Hutch, and not for the bundler. */
const KNOWN = ["entrypoint", "version", "capabilities", "target", ...PASSED_ON];
const RUNTIMES = ["browser", "bun", "node"];

/** An alias stands for one whole import name, and is resolved from the importing file. */
function aliasPlugin(alias: Record<string, string>): BunPlugin {
  const names = Object.keys(alias).map((name) => name.replace(/[^\w]/g, "\\$&"));
  return {
    name: "alias",
    setup(build) {
      build.onResolve({ filter: new RegExp(`^(${names.join("|")})$`) }, ({ path, importer }) => ({
        path: Bun.resolveSync(alias[path] as string, dirname(importer)),
      }));
    },
  };
}

/**
 * What a section is bundled for, which decides among a package's export conditions. Any other `target` is a language
 * level, which Bun's bundler has no use for.
 */
export function targetOf({ target }: Section, usual: Target): Target {
  return RUNTIMES.includes(target as string) ? (target as Target) : usual;
}

/**
 * Bun follows a source map only for a file with this mark, which it reads as Latin-1. Without the mark it would make
 * the same escapes as it loads the file.
 */
export async function markAsBuns(file: string): Promise<void> {
  const escaped = (await Bun.file(file).text()).replace(/\\?[^\0-\x7f]|\\\\/g, (found) =>
    found === "\\\\"
      ? found
      : `\\u${found
          .charCodeAt(found.length - 1)
          .toString(16)
          .padStart(4, "0")}`,
  );
  await Bun.write(file, `// @bun\n${escaped}`);
  const map = await Bun.file(`${file}.map`).json();
  await Bun.write(`${file}.map`, JSON.stringify({ ...map, mappings: `;${map.mappings}` }));
}

/** The options that Hutch passes on. `dropped` gets the names of the others. */
export function asHutchReads(section: Section, dropped: (names: string[]) => void): Section {
  const { entrypoint, minify, sourcemap, external, define, format, alias = {} } = section;
  const others = Object.entries(section).filter(([name, value]) => value !== undefined && !KNOWN.includes(name));
  if (others.length > 0) dropped(others.map(([name]) => name));
  const plugins = Object.keys(alias).length > 0 ? [aliasPlugin(alias)] : [];
  return { entrypoint, sourcemap, external, define, format, plugins, minify: minify === true };
}

/** A view's entry becomes `index.js`, whatever its name and kind. The other outputs keep their names. */
export async function writeView(outputs: BuildArtifact[], folder: string): Promise<void> {
  const entry = outputs.find(({ kind }) => kind === "entry-point") ?? outputs[0];
  for (const output of outputs) {
    const name = output.path.endsWith(".js.map") ? "index.js.map" : basename(output.path);
    await Bun.write(join(folder, output === entry ? "index.js" : name), output);
  }
}
