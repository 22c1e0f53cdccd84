/** An update that is only a version number: enough for an app's updater to check and download it. */
import { Header } from "tar";
import { digest } from "../build/freshness.ts";
import type { Version } from "../protocol/shapes.ts";

const BLOCK = 512;

/** A Zstandard frame of blocks that are not compressed, since Node 20 has no compressor. */
function frameOf(data: Buffer): Buffer {
  const parts: Buffer[] = [Buffer.from("28b52ffd0000", "hex")];
  for (let at = 0; at < data.length; at += BLOCK) {
    const head = Buffer.alloc(3);
    head.writeUIntLE((BLOCK << 3) | Number(at + BLOCK === data.length), 0, 3);
    parts.push(head, data.subarray(at, at + BLOCK));
  }
  return Buffer.concat(parts);
}

/** The manifest or archive of this name, for an app that is `local` now. */
export function madeUp(file: string, local: Version, version: string): Buffer | undefined {
  const hash = version === local.version ? local.hash : digest(version).slice(0, 12);
  const [, prefix, channel, platform, arch] = /^((\w+)-(\w+)-(\w+))-update\.json$/.exec(file) ?? [];
  if (prefix) {
    const { identifier } = local;
    const artifact = { file: `${prefix}-update.tar.zst` };
    return Buffer.from(
      JSON.stringify({ schemaVersion: 1, identifier, channel, version, hash, platform, arch, artifact }),
    );
  }
  if (!file.endsWith(".tar.zst")) return undefined;
  const text = Buffer.from(JSON.stringify({ ...local, version, hash }));
  // A header, the file, and two empty blocks.
  const tar = Buffer.alloc(BLOCK * (3 + Math.ceil(text.length / BLOCK)));
  new Header({ path: "app/Resources/version.json", type: "File", mode: 0o644, size: text.length }).encode(tar);
  text.copy(tar, BLOCK);
  return frameOf(tar);
}
