/** A release of 1.x with the real SDK, on the stand-ins for its native library and its installer. */
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { create } from "tar";
import { digest } from "../../dist/driver/build/freshness.js";
import { findBun } from "../../dist/driver/host/bun.js";
import { run } from "../../dist/driver/host/command.js";
import { fakeBundle } from "../native/support.ts";
import { scratch, writeFiles } from "../support/apps.ts";

const identity = { identifier: "dev.electrobun-driver.notes", channel: "stable", name: "Notes" };
const ZSTD = `await Bun.write(process.env.TO, Bun[process.env.WAY](await Bun.file(process.env.FROM).bytes()))`;

export async function packStandIn(project: string, { version, view, baseUrl }) {
  const [bun, root, artifacts] = [await findBun("1.3.13"), scratch("Notes"), join(project, "artifacts")];
  const hash = digest(project).slice(0, 12);
  await fakeBundle({
    root,
    files: {
      "Resources/version.json": JSON.stringify({ ...identity, version, hash, baseUrl }),
      ...(view && { "Resources/app/views/main/index.html": readFileSync(join(project, "src/main/index.html")) }),
    },
  });
  const entry = join(root, "Resources/app/bun/index.js");
  await run("Bundling", bun, ["build", "src/bun/index.ts", "--target=bun", `--outfile=${entry}`], { cwd: project });
  // A script keeps the archive small. The installer puts Bun in its place, since the SDK looks for zig-zstd beside it.
  rmSync(join(root, "bin/bun"));
  const script = (name: string, text: string) =>
    writeFileSync(join(root, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  script("bin/bun", `exec "${bun}" "$@"`);
  script("bin/zig-zstd", `WAY=zstdDecompressSync FROM="$3" TO="$5" exec "${bun}" -e '${ZSTD}'`);

  const [tar, prefix] = [join(project, "app.tar"), `stable-linux-${process.arch}`];
  const archive = join(artifacts, `${prefix}-Notes.tar.zst`);
  await create({ file: tar, cwd: join(root, "..") }, ["Notes"]);
  writeFiles(artifacts, { [`${prefix}-update.json`]: JSON.stringify({ version, hash }) });
  await run("Packing", bun, ["-e", ZSTD], { env: { WAY: "zstdCompressSync", FROM: tar, TO: archive } });
  const installer = `#!/bin/sh
PATH=/usr/bin:/bin; unset LD_LIBRARY_PATH; app="$XDG_DATA_HOME/${identity.identifier}/stable/app"
mkdir -p "$app" && tar -xmf "${tar}" -C "$app" --strip-components=1 || exit 1
ln -f "${bun}" "$app/bin/bun" || cp "${bun}" "$app/bin/bun"
chmod +x "$app/bin/launcher"
exit
ELECTROBUN_ARCHIVE_V1`;
  writeFileSync(join(project, "installer"), Buffer.concat([Buffer.from(installer), readFileSync(archive)]), {
    mode: 0o755,
  });
  await create({ file: join(artifacts, `${prefix}-Notes-Setup.tar.gz`), cwd: project, gzip: true }, ["installer"]);
  return artifacts;
}
