/** Whether the file behind a `views://` URL is there, and whether Electrobun's own library would find it. */
import { closeSync, existsSync, openSync, readdirSync, readSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../core/context.ts";
import type { Webview } from "../core/scene.ts";
import { listOf } from "../utils/errors.ts";
import { isOnCef } from "./differences.ts";

/** The SDK's page for a webview's `html`, and what a browser asks for by itself. */
const NO_FILE = /^views:\/\/(?:internal\/index\.html|[^/]*\/favicon\.ico$)/i;
export const isFile = (url: string) => /^views:\/\//i.test(url) && !NO_FILE.test(url);

/** The names in a folder of the app's views. Nothing, if there is no such folder. */
type Listing = (path: string[]) => string[] | undefined;

interface AsarEntry {
  files?: Record<string, AsarEntry>;
}

function folderListing(root: string): Listing {
  return (path) => {
    try {
      return readdirSync(join(root, ...path));
    } catch {
      return undefined;
    }
  };
}

/** Electrobun's archive begins with the length of its index in 8 bytes, and the index in JSON. */
function asarListing(file: string): Listing | undefined {
  const descriptor = openSync(file, "r");
  const read = (position: number, length: number) => {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
  };
  try {
    const index: AsarEntry = JSON.parse(read(8, Number(read(0, 8).readBigUInt64LE())).toString());
    return (path) => {
      const folder = ["views", ...path].reduce<AsarEntry | undefined>((entry, name) => entry?.files?.[name], index);
      return folder?.files && Object.keys(folder.files);
    };
  } catch {
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

/** The views in an app's `Resources` folder. Nothing, if they are in an archive of another format. */
function viewsIn(resources: string): Listing | undefined {
  const [asar, folder] = [join(resources, "app.asar"), folderListing(join(resources, "app", "views"))];
  if (!existsSync(asar)) return folder;
  const packed = asarListing(asar);
  return packed && ((path) => packed(path) ?? folder(path));
}

interface Library {
  generation: 1 | 2;
  cef: boolean;
  /** Whether the URL's host is as the app wrote it, and not as Chromium has passed it on. */
  exactHost: boolean;
}

/** With neither field, the file is there and the library finds it. */
interface Lookup {
  /** What is there in its place. */
  missing?: string;
  /** Why the library does not find a file that is there. */
  refused?: string;
}

function decoded(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

const sameLetters = (a: string, b: string) => a.normalize().toLowerCase() === b.normalize().toLowerCase();

export function lookUp(list: Listing, url: string, { generation, cef, exactHost }: Library): Lookup {
  const [, host = "", path = "", rest = ""] = /^views:\/\/([^/?#]*)([^?#]*)(.*)$/is.exec(url) ?? [];
  const written = [host, ...new URL(`http://host${path}`).pathname.split("/").filter(Boolean)];
  const found: string[] = [];
  for (const name of written.map(decoded)) {
    const names = list(found) ?? [];
    const anyCase = found.length === 0 || process.platform !== "linux";
    const match = names.includes(name) ? name : names.find((other) => anyCase && sameLetters(other, name));
    if (match === undefined) return { missing: `views://${found.join("/")} has: ${listOf(names.slice(0, 20))}.` };
    found.push(match);
  }
  const inside = list(found);
  if (inside) return { missing: `It is a folder, which has: ${listOf(inside.slice(0, 20))}.` };

  const view = found[0] as string;
  if (generation === 1 && rest)
    return { refused: `Electrobun 1.x takes the ${rest[0] === "?" ? "query" : "fragment"} as part of the file's name` };
  if (generation === 1 && written.some((name) => name !== decoded(name)))
    return { refused: "Electrobun 1.x cannot load a file whose name has a space, an accent or another escape" };
  if (process.platform !== "linux") return {};
  if (cef && view !== view.toLowerCase()) return { refused: `CEF asks for the view "${view}" in lower case` };
  return !cef && exactHost && host !== view ? { refused: `the view's name is "${view}", in that letter case` } : {};
}

export class ViewFiles {
  /** The app's own, once it has said where it is. */
  views: Listing | undefined;

  constructor(private readonly context: Context) {
    context.channel.on({ installed: ({ resources }) => Object.assign(this, { views: viewsIn(resources) }) });
  }

  look({ viewsRoot, renderer }: Webview, url: string, exactHost: boolean): Lookup | undefined {
    const { installation, info } = this.context;
    const list = viewsRoot ? folderListing(viewsRoot) : this.views;
    const [generation, cef] = [installation?.generation ?? 2, isOnCef(this.context, renderer)];
    return list && lookUp(list, url, { generation, cef, exactHost: exactHost || info.runtime === "native" });
  }
}
