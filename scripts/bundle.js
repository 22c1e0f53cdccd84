// Replaces some of the compiled files with bundles, and gathers the licences of the packages that went into them.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const dist = fileURLToPath(new URL("../dist", import.meta.url));

async function bundle(entryPoints, options) {
  const inPlace = { absWorkingDir: dist, outbase: ".", outdir: ".", allowOverwrite: true };
  const common = { bundle: true, format: "esm", platform: "node", metafile: true };
  return Object.keys((await build({ entryPoints, ...inPlace, ...common, ...options })).metafile.inputs);
}

const inputs = await Promise.all([
  // Every launch loads these in a new Bun, which reads a file with this mark as it is, and as Latin-1. The agent keeps the timers that `app.clock` replaces.
  bundle(
    ["agent/boot.js", "agent/index.js", "agent/core/relay.js", "runtimes/headless/launcher.js"].map(
      (path) => `driver/${path}`,
    ),
    {
      external: ["bun", "bun:*"],
      banner: { js: "// @bun\nconst { setTimeout, setInterval } = globalThis;" },
      charset: "ascii",
    },
  ),
  // A page is served no file from driver/.
  bundle(["src/plan/peer.js"], { platform: "browser" }),
  // Installed whole, the libraries behind these would be 140 packages.
  bundle(["driver/build/istanbul.js", "src/tools/mcp/sdk.js"], {
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    // Babel loads these only for a config file, and Istanbul gives it none.
    external: ["@babel/preset-typescript"],
  }),
]);

const packages = new Set(inputs.flat().flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
const licences = [...packages].sort().map((path) => {
  const read = (name) => readFileSync(join(dist, path, name), "utf8");
  const { name, version, license } = JSON.parse(read("package.json"));
  const texts = readdirSync(join(dist, path)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  return [`# ${name} ${version} (${license})`, ...texts.map(read)].join("\n\n");
});
writeFileSync(join(dist, "THIRD-PARTY-LICENSES.txt"), licences.join("\n\n"));
