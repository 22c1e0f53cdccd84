#!/usr/bin/env node
import { existsSync } from "node:fs";

const cli = new URL("../dist/src/cli/index.js", import.meta.url);

if (existsSync(cli)) {
  const { main } = await import(cli.href);
  process.exitCode = await main(process.argv.slice(2));
} else {
  // pnpm and Bun do not build a package that comes from git.
  console.error("This copy of electrobun-driver is not built. Install it with npm, or from the tarball of `npm pack`.");
  process.exitCode = 2;
}
