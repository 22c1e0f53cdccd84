import { createHash } from "node:crypto";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** How many pictures that nothing keeps stay on disk, for a page that is still loading them. */
const RECENT = 40;

export const PICTURE_NAME = /^[\da-f]{32}\.png$/;

/** The folder that the page's pictures are served from. A picture is named by its content. */
export class Pictures {
  readonly #recent = new Set<string>();
  readonly #kept = new Set<string>();

  constructor(readonly folder: string) {}

  add(png: Buffer): string {
    const name = `${createHash("sha256").update(png).digest("hex").slice(0, 32)}.png`;
    if (!existsSync(join(this.folder, name))) writeFileSync(join(this.folder, name), png);
    this.#recent.delete(name);
    this.#recent.add(name);
    for (const old of [...this.#recent].slice(0, -RECENT)) {
      this.#recent.delete(old);
      if (!this.#kept.has(old)) rmSync(join(this.folder, old), { force: true });
    }
    return name;
  }

  keep(name: string): string {
    this.#kept.add(name);
    return name;
  }
}
