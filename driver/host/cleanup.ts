type Task = () => unknown;

/** What a launch has to undo. Tasks run last to first, and one that fails does not keep the rest from running. */
export class Cleanup {
  readonly #tasks: Task[] = [];
  #done: Promise<void> | undefined;

  /** A task that arrives late, from work that was still under way, runs at once. */
  add(task: Task): void {
    if (this.#done) this.#done = this.#done.then(() => attempt(task));
    else this.#tasks.push(task);
  }

  run(): Promise<void> {
    this.#done ??= (async () => {
      for (const task of this.#tasks.reverse()) await attempt(task);
    })();
    return this.#done;
  }
}

async function attempt(task: Task): Promise<void> {
  try {
    await task();
  } catch {
    // What could not be closed is gone already, or is left to the janitor.
  }
}
