// Every launch loads these scripts in a new Bun. Each is replaced by one file that Bun need not transpile.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const compiled = fileURLToPath(new URL("../dist/driver", import.meta.url));

await build({
  absWorkingDir: compiled,
  entryPoints: ["agent/boot.js", "agent/index.js", "agent/core/relay.js", "runtimes/headless/launcher.js"],
  outbase: ".",
  outdir: ".",
  allowOverwrite: true,
  bundle: true,
  format: "esm",
  platform: "node",
  external: ["bun", "bun:*"],
  // Bun reads a file with this mark as it is, and as Latin-1.
  banner: { js: "// @bun" },
  charset: "ascii",
});
