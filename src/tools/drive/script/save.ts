import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** A name that is one plain file name on every disk. */
export function fileStem(name: string): string {
  const plain = name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const stem = (plain.match(/[a-z\d]+/g) ?? []).join("-").slice(0, 80).replace(/-$/, "") || "script";
  return /^(con|prn|aux|nul|com\d|lpt\d)$/.test(stem) ? `${stem}-script` : stem;
}

/** Writes `NAME.spec.ts` or `NAME.e2e.ts` in `folder`, or `NAME-2.spec.ts` if that is taken, and so on. Returns the path. */
export function saveScript(folder: string, name: string, source: string | ((count: number) => string)): string {
  mkdirSync(folder, { recursive: true });
  // There the specs are named so that "bun test" and Vitest leave them alone.
  const ending = readdirSync(folder).some((file) => file.endsWith(".e2e.ts")) ? "e2e" : "spec";
  for (let count = 1; ; count++) {
    const path = join(folder, `${fileStem(name)}${count > 1 ? `-${count}` : ""}.${ending}.ts`);
    try {
      writeFileSync(path, typeof source === "string" ? source : source(count), { flag: "wx" });
      return path;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}
