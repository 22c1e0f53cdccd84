import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { relative } from "node:path";
import type { Renderer } from "../../driver/internal.ts";
import { MAX_PIXELS, messageOf, Picture, PictureError } from "../../driver/internal.ts";

/** Means the same file on every disk: no capitals, no accents, nothing that Windows trims or reserves. */
const PLAIN = /^(?!(con|prn|aux|nul|com\d|lpt\d)(\.|$))(?!.*\.png$)(?=.{1,80}$)[a-z\d_-]+(\.[a-z\d_-]+)*$/;
/** Sixteen-bit colour with alpha, not compressed, and room for metadata. */
const MAX_BYTES = MAX_PIXELS * 9;

/** The folder under `snapshots/` that holds this platform's baselines for a renderer, such as `linux-chromium`. */
export function baselineFolder(renderer: Renderer): string {
  return `${process.platform}-${renderer}`;
}

/** The path of a baseline below its folder, without the extension. Different names get different paths. */
export function baselineStem(name: string): string {
  if (typeof name !== "string") throw new TypeError('A baseline needs a name, as in toMatchBaseline("saved").');
  const parts = name.replace(/\.png$/, "").split("/");
  if (name.includes("\\") || /^[a-z]:\//i.test(name) || parts.some((part) => /^\.{0,2}$/.test(part))) {
    throw new TypeError(
      `${JSON.stringify(name)} cannot name a baseline. Use a name such as "saved" or "editor/saved", which stays inside the snapshots folder.`,
    );
  }
  return parts.map((part) => (PLAIN.test(part) ? part : `${slug(part)}~${digest(part)}`)).join("/");
}

/** Gives nothing if there is no such file, and throws if it is not a PNG. */
export function readBaseline(path: string): Picture | undefined {
  const label = `The baseline ${shown(path)}`;
  let bytes: Buffer;
  try {
    if (statSync(path).size > MAX_BYTES) throw new Error(`it has more than ${MAX_BYTES.toLocaleString("en")} bytes`);
    bytes = readFileSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw new PictureError(`${label} cannot be read: ${messageOf(error)}.`);
  }
  return Picture.fromPng(bytes, label);
}

export function shown(path: string): string {
  const way = relative(process.cwd(), path);
  return way.length < path.length ? way : path;
}

function digest(text: string): string {
  // UTF-8 would turn every unpaired surrogate into the same character.
  return createHash("sha256").update(text, "utf16le").digest("hex").slice(0, 12);
}

function slug(text: string): string {
  const words = text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z\d]+/g);
  return words?.join("-").slice(0, 60) ?? "baseline";
}
