/** Tells of the files whose content changes. Node's own recursive watch would walk node_modules on Linux. */
import { createHash } from "node:crypto";
import { type FSWatcher, readdirSync, readFileSync, statSync, watch } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isInside, messageOf, SetupError } from "../../../driver/internal.ts";

/** An editor saves in several steps, and a checkout changes many files. */
const QUIET_MS = 25;
const MOST_HASHED_BYTES = 2_000_000;
const NEVER =
  /^(node_modules|test-results|(playwright|blob)-report|\.(?!env).*|#.*#|.*~|.*\.(sw[a-p]|tmp|log|tsbuildinfo)|.*\.timestamp-.*|.*___jb_\w+___)$/;
/** Outputs at the top of a project. Deeper down they may be source. */
const MADE = ["build", "dist", "artifacts", "coverage", "snapshots"];

function statsOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Undefined for what is not a file. */
function contentOf(path: string): string | undefined {
  const stats = statsOf(path);
  if (!stats?.isFile()) return undefined;
  try {
    if (stats.size <= MOST_HASHED_BYTES) return createHash("sha1").update(readFileSync(path)).digest("hex");
  } catch {}
  return `${stats.size} ${stats.mtimeMs}`;
}

export class FileWatcher {
  readonly #folders = new Map<string, { watcher: FSWatcher; inode: number; whole: boolean }>();
  readonly #contents = new Map<string, string>();
  readonly #ignored = new Set<string>();
  readonly #touched = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly onChange: (paths: string[]) => void,
    private readonly onError: (error: Error) => void,
  ) {}

  ignore(folders: string[]): void {
    for (const folder of folders) this.#ignored.add(folder);
  }

  addProject(folder: string): void {
    this.ignore(MADE.map((name) => join(folder, name)));
    this.add(folder);
  }

  /** A file, or a folder with all that is in it. */
  add(path: string): void {
    if (/[\\/](node_modules|\.hutch)[\\/]/.test(path) || this.#isIgnored(path) || this.#contents.has(path)) return;
    if (statsOf(path)?.isFile()) this.#watch(dirname(path), false);
    this.#scan(path, []);
  }

  close(): void {
    clearTimeout(this.#timer);
    for (const { watcher } of this.#folders.values()) watcher.close();
  }

  #isIgnored(path: string): boolean {
    return [...this.#ignored].some((folder) => isInside(folder, path));
  }

  /** Says whether the folder is new. */
  #watch(folder: string, whole: boolean): boolean {
    const [known, inode] = [this.#folders.get(folder), statsOf(folder)?.ino ?? 0];
    if (known?.inode === inode && (known.whole || !whole)) return false;
    known?.watcher.close();
    try {
      const watcher = watch(folder, (_, name) => {
        const path = join(folder, name ?? "");
        if (!this.#contents.has(path) && (!whole || NEVER.test(basename(path)))) return;
        this.#touched.add(path);
        this.#timer ??= setTimeout(() => this.#look(), QUIET_MS);
      });
      this.#folders.set(folder, { watcher: watcher.on("error", () => {}), inode, whole });
      return true;
    } catch (error) {
      if (!["ENOENT", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? ""))
        this.onError(new SetupError(`Could not watch ${folder}: ${messageOf(error)}`));
      return false;
    }
  }

  #scan(path: string, changed: string[]): void {
    if (this.#isIgnored(path)) return;
    const [before, now] = [this.#contents.get(path), contentOf(path)];
    if (now === undefined) this.#contents.delete(path);
    else this.#contents.set(path, now);
    if (before !== now) changed.push(path);
    if (now !== undefined || !statsOf(path)?.isDirectory() || !this.#watch(path, true)) return;
    for (const entry of readdirSync(path, { withFileTypes: true })) {
      // A link can lead back up the tree. What a build reads through one is added by its real path.
      const isLinkedFolder = entry.isSymbolicLink() && statsOf(join(path, entry.name))?.isDirectory();
      if (!NEVER.test(entry.name) && !isLinkedFolder) this.#scan(join(path, entry.name), changed);
    }
  }

  #look(): void {
    const changed: string[] = [];
    for (const path of this.#touched) {
      // A folder that is made anew may get the inode of the old one, and one that is moved tells nothing of its files.
      const below = this.#folders.has(path) ? [...this.#contents.keys()].filter((file) => isInside(path, file)) : [];
      for (const [folder, { watcher, whole }] of this.#folders) {
        if (whole && isInside(path, folder) && this.#folders.delete(folder)) watcher.close();
      }
      for (const one of [path, ...below]) {
        try {
          this.#scan(one, changed);
        } catch {
          // It has gone again, which is another event.
        }
      }
    }
    this.#touched.clear();
    this.#timer = undefined;
    if (changed.length > 0) this.onChange(changed);
  }
}
