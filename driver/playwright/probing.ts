/** Tries what the driver needs of a Playwright in a process of its own, once, and keeps the outcome. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { appendFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { cachePath } from "../host/cache.ts";
import { readJson, replaceFile } from "../host/files.ts";
import { removeTree } from "../host/kill.ts";
import { messageOf, SetupError } from "../utils/errors.ts";

/** In a probe's process, the file that takes its outcomes. */
const OUTCOMES = "ELECTROBUN_DRIVER_PROBE";
const PROBE_MS = 20_000;
/** What a test run, or a person who debugs one, has set for Playwright. */
const OF_THE_RUN = /^(?:PW|PLAYWRIGHT_|TEST_|DEBUG$|CI$)/;

/** The newest Playwright that the driver's tests have passed on is the one that it is developed with. */
const TESTED: string = readJson<{ devDependencies: { "playwright-core": string } }>(
  fileURLToPath(new URL("../../../package.json", import.meta.url)),
).devDependencies["playwright-core"];

export interface Part {
  /** Goes on from "The driver cannot". */
  does: string;
  /** The kinds of context that get a note when it is lost. Without it, the feature's own code tells of the loss. */
  noteOn?: string[];
}

/** `holds` is missing where the probe itself could not run. Such a part is used, since nothing speaks against it. */
export interface Outcome {
  holds?: boolean;
  why?: string;
}

interface Subject {
  /** The package.json of one of Playwright's packages, and the files beside it in which the parts are. */
  manifest: string;
  sources: string[];
  /** The script that calls `probe` for each part. */
  probes: URL;
}

function readOutcomes(file: string): Record<string, Outcome> {
  const lines = existsSync(file) ? readFileSync(file, "utf8").trim() : "";
  return JSON.parse(`{${lines.replaceAll("\n", ",")}}`);
}

export class Contract<Name extends string> {
  readonly names: Name[];
  readonly version: string;
  #outcomes: Record<string, Outcome> | undefined;

  constructor(
    readonly parts: Record<Name, Part>,
    private readonly subject: Subject,
  ) {
    this.names = Object.keys(parts) as Name[];
    this.version = readJson<{ version: string }>(subject.manifest).version;
  }

  holds(name: Name): boolean {
    const probing = process.env[OUTCOMES];
    return (probing ? readOutcomes(probing)[name] : this.outcome(name))?.holds !== false;
  }

  needs(name: Name): void {
    if (!this.holds(name)) throw new SetupError(this.loss(name));
  }

  loss(name: Name): string {
    const fix = `Look for a newer electrobun-driver, or install Playwright ${TESTED}.`;
    return `The driver cannot ${this.parts[name].does} with Playwright ${this.version}. ${fix}`;
  }

  /** The note for a Playwright that is newer than those tested. */
  untested(): string | undefined {
    if (this.version.localeCompare(TESTED, "en", { numeric: true }) <= 0) return undefined;
    const see = '"npx --no electrobun-driver doctor --upstream" shows what works.';
    return `Playwright ${this.version} is newer than ${TESTED}, the last that this driver was tested with. ${see}`;
  }

  outcome(name: Name): Outcome {
    try {
      this.#outcomes ??= readJson<Record<string, Outcome>>(this.#file());
    } catch {
      this.probe();
    }
    return this.#outcomes?.[name] ?? { why: "Its probe did not run." };
  }

  /** Probes each part, whatever has been kept. */
  probe(): void {
    const cwd = mkdtempSync(join(tmpdir(), "electrobun-driver-probe-"));
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_THE_RUN.test(name)));
    env[OUTCOMES] = join(cwd, "outcomes");
    const options = { cwd, env, stdio: "ignore", timeout: 6 * PROBE_MS, killSignal: "SIGKILL" } as const;
    const { status } = spawnSync(process.execPath, [fileURLToPath(this.subject.probes)], options);
    this.#outcomes = readOutcomes(env[OUTCOMES]);
    removeTree(cwd);
    try {
      const file = this.#file();
      if (status !== 0) return;
      replaceFile(`${file}.${process.pid}`, JSON.stringify(this.#outcomes));
      renameSync(`${file}.${process.pid}`, file);
    } catch {
      // Without a cache, each process probes.
    }
  }

  /** Named by content, since a patched Playwright keeps its version, and a new driver may need other things. */
  #file(): string {
    const { manifest, sources, probes } = this.subject;
    const folder = dirname(fileURLToPath(probes));
    const own = readdirSync(folder).flatMap((name) => (name.endsWith(".js") ? join(folder, name) : []));
    const hash = createHash("sha1");
    for (const file of [...own, ...sources.map((path) => join(dirname(manifest), path))])
      if (existsSync(file)) hash.update(readFileSync(file));
    return cachePath("playwright", `${this.version}-${hash.digest("hex")}.json`);
  }
}

/** In a probe's process. A later outcome of a part replaces an earlier one. */
export function report(name: string, outcome: Outcome): void {
  appendFileSync(process.env[OUTCOMES] as string, `${JSON.stringify({ [name]: outcome }).slice(1, -1)}\n`);
}

export const hasReported = (name: string) => name in readOutcomes(process.env[OUTCOMES] as string);

/** Thrown where a probe's stand-in no longer satisfies Playwright, which says nothing about the part. */
export class Unprobed extends Error {}

/** In a probe's process: the part holds unless `attempt` throws. */
export async function probe(name: string, attempt: () => unknown): Promise<void> {
  const late = delay(PROBE_MS, "Its probe did not end.", { ref: false }).then((why) =>
    Promise.reject(new Unprobed(why)),
  );
  try {
    await Promise.race([late, attempt()]);
    report(name, { holds: true });
  } catch (error) {
    late.catch(() => {});
    const why = messageOf(error).replace(/\s+/g, " ").slice(0, 200);
    report(name, { holds: error instanceof Unprobed ? undefined : false, why });
  }
}
