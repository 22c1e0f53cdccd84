import { messageOf } from "../../../driver/internal.ts";

/** Prints what `doctor` finds, as it finds it. */
export class Findings {
  /** How many things stop a run. */
  stops = 0;
  /** How many things Electrobun or Playwright needs that the driver lacks. */
  gaps = 0;

  ok(what: string, text: string): void {
    this.#print("ok", what, text);
  }

  note(what: string, text: string): void {
    this.#print("note", what, text);
  }

  gap(what: string, text: string): void {
    this.gaps++;
    this.#print("gap", what, text);
  }

  /** Runs a check that throws with its fix. Gives nothing if it has thrown, which stops a run only if it is `needed`. */
  async attempt<T>(what: string, check: () => T | Promise<T>, needed = true): Promise<T | undefined> {
    try {
      return await check();
    } catch (error) {
      if (needed) this.stops++;
      this.#print(needed ? "FAIL" : "note", what, messageOf(error));
      return undefined;
    }
  }

  #print(mark: string, what: string, text: string): void {
    const head = `${mark.padEnd(6)}${what.padEnd(14)}`;
    console.log(head + text.trimEnd().replaceAll("\n", `\n${" ".repeat(head.length)}`));
  }
}
