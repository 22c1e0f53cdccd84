/** Tells of the files whose content changes. */
import { createHash } from "node:crypto";
import { existsSync, lstatSync, readFileSync, statSync } from "node:fs";
import { basename, join, relative, resolve, sep } from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { isInside, isInstalled, isOfTools, isOutput, messageOf, SetupError } from "../../../driver/internal.ts";

/** An editor saves in several steps, and a checkout changes many files. */
const QUIET_MS = 25;
/** chokidar tells nothing of a file for 50 ms after a change, so the file is read again after that. */
const DEAF_MS = 75;
const MOST_HASHED_BYTES = 2_000_000;
/** What editors and compilers leave beside a file, and the reports of any run. */
const FLEETING =
  /^(test-results|(playwright|blob)-report|\.(?!env).*|#.*#|.*~|.*\.(sw[a-p]|tmp|log|tsbuildinfo)|.*\.timestamp-.*|.*___jb_\w+___)$/;

/** Undefined for what is not a file. */
function contentOf(path: string): string | undefined {
  try {
    const { size, mtimeMs } = statSync(path);
    return size > MOST_HASHED_BYTES
      ? `${size} ${mtimeMs}`
      : createHash("sha1").update(readFileSync(path)).digest("hex");
  } catch {
    return undefined;
  }
}

/** A link can lead back up the tree. What a build reads through one is added by its real path. */
function isLinkedFolder(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink() && statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export class FileWatcher {
  readonly #watchers = new Set<FSWatcher>();
  /** Each file and folder that is watched. */
  readonly #contents = new Map<string, string | undefined>();
  readonly #ignored = new Set<string>();
  readonly #projects = new Set<string>();
  readonly #touched = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly onChange: (paths: string[]) => void,
    private readonly onError: (error: Error) => void,
  ) {}

  ignore(folders: string[]): void {
    for (const folder of folders) this.#ignored.add(folder);
  }

  addProject(folder: string): Promise<void> {
    this.#projects.add(folder);
    return this.add(folder);
  }

  /** A file, or a folder with all that is in it. Resolves once no change can be missed. */
  async add(root: string): Promise<void> {
    if (isInstalled(root) || this.#isOutput(root) || this.#contents.has(root) || !existsSync(root)) return;
    await this.#watch(root, (path) => this.#contents.set(path, contentOf(path)));
  }

  async #watch(root: string, found: (path: string) => void): Promise<void> {
    const ignored = (path: string, name = basename(path)) =>
      path !== root && (isOfTools(name) || FLEETING.test(name) || this.#isOutput(path) || isLinkedFolder(path));
    // It passes paths with forward slashes on every system.
    const watcher = watch(root, { atomic: false, ignored: (path) => ignored(resolve(path)) });
    this.#watchers.add(watcher);
    const folders = new Set<string>();
    let hear = found;
    watcher.on("all", (_event, path) => hear(path)).on("addDir", (path) => folders.add(path));
    watcher.on("error", (error) => {
      if (!["ENOENT", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? ""))
        this.onError(new SetupError(`Could not watch ${root}: ${messageOf(error)}`));
    });
    await new Promise<void>((ready) => watcher.once("ready", ready));
    // chokidar stays on the old folder when one is removed and at once made anew, as by a checkout.
    watcher.on("raw", async (event, name, details) => {
      const path = join((details as { watchedPath?: string }).watchedPath ?? "", name ?? "");
      if (event !== "rename" || !name || !folders.has(path)) return;
      await watcher.close();
      if (!this.#watchers.delete(watcher)) return;
      await this.#watch(root, (path) => this.#touched.add(path));
      this.#look([...this.#contents.keys()].filter((known) => isInside(root, known)));
    });
    hear = (path) => {
      this.#touched.add(path);
      this.#timer ??= setTimeout(() => this.#look(), QUIET_MS).unref();
      setTimeout(() => this.#look([path]), DEAF_MS).unref();
    };
  }

  async close(): Promise<void> {
    const closing = [...this.#watchers].map((watcher) => watcher.close());
    this.#watchers.clear();
    await Promise.all(closing);
  }

  #isOutput(path: string): boolean {
    const isMade = (name = "") => isOutput(name) || name === "build" || name === "dist";
    return (
      [...this.#ignored].some((folder) => isInside(folder, path)) ||
      [...this.#projects].some((project) => isMade(relative(project, path).split(sep)[0]))
    );
  }

  #look(more: string[] = []): void {
    const changed = [...this.#touched, ...more].filter((path) => {
      const before = this.#contents.get(path);
      return before !== this.#contents.set(path, contentOf(path)).get(path) && !this.#isOutput(path);
    });
    this.#touched.clear();
    this.#timer = undefined;
    if (changed.length > 0) this.onChange(changed);
  }
}
