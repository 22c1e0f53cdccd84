/** All that a person has done since the launch, and which of it is the script. */
import { Script, uses, type Line as Written } from "./script/script.ts";

/** A line that is "aside" was done while the recording was stopped. */
type Place = "script" | "aside" | "removed";

export interface Line extends Written {
  id?: number;
  place?: Place;
  /** Of two lines in a row with one key, `merge` keeps the later. */
  key?: string;
  isCheck?: boolean;
}

/** The places that some lines had before a change. */
type Change = Map<Line, Place | undefined>;

export class Recording extends Script<Line> {
  isOn = false;
  /** Until then, what is aside is the script's beginning, because a script starts on a fresh app. */
  hasBegun = false;
  #count = 0;
  #done: Change[] = [];
  #undone: Change[] = [];

  override add(line: Line, at?: number): Line {
    // An answer goes where the action is that opened its dialog.
    const causes = this.#needs(line).filter(({ declares, place }) => !declares && place !== "script");
    line.id = ++this.#count;
    line.place = causes[0]?.place ?? (this.isOn || line.isCheck ? "script" : "aside");
    if ((line.acts || line.isCheck) && line.place !== "removed") this.#note(new Map([[line, "removed"]]));
    return super.add(line, at);
  }

  /** The lines in a place. A variable is declared wherever a line needs it, and nowhere else. */
  linesIn(place: Place): Line[] {
    const chosen = new Set(this.lines.filter((line) => !line.declares && line.place === place));
    for (const line of chosen) for (const needed of this.#declarationsFor(line)) chosen.add(needed);
    return this.lines.filter((line) => chosen.has(line));
  }

  before(line: Line): Line | undefined {
    const before = this.lines[this.lines.indexOf(line) - 1];
    return before?.place === line.place ? before : undefined;
  }

  merge(line: Line, key: string, code: string): void {
    const before = this.before(line);
    if (before?.key === key) this.forget(before);
    Object.assign(line, { key, code });
  }

  /** For a line that was never meant. */
  forget(line: Line): void {
    this.lines = this.lines.filter((other) => other !== line);
    this.#done = this.#done.filter((change) => !(change.delete(line) && change.size === 0));
  }

  /** Takes out a line, and those that cannot run without it. */
  remove(id: number): void {
    const line = this.lines.find((one) => one.id === id);
    if (!line) throw new Error("That line has changed. Try again.");
    const isAffected = (other: Line) => other === line || this.#needs(other).includes(line);
    this.#move(this.lines.filter(isAffected), "removed");
  }

  takeIn(): void {
    this.hasBegun = true;
    this.#move(this.linesIn("aside"), "script");
  }

  get can(): { undo: boolean; redo: boolean } {
    return { undo: this.#done.length > 0, redo: this.#undone.length > 0 };
  }

  undo(): void {
    Recording.#swap(this.#done, this.#undone);
  }

  redo(): void {
    Recording.#swap(this.#undone, this.#done);
  }

  static #swap(from: Change[], to: Change[]): void {
    const change = from.pop();
    if (!change) return;
    to.push(new Map([...change.keys()].map((line) => [line, line.place])));
    for (const [line, place] of change) line.place = place;
  }

  #move(lines: Line[], place: Place): void {
    if (lines.length > 0) this.#note(new Map(lines.map((line) => [line, line.place])));
    for (const line of lines) line.place = place;
  }

  #note(change: Change): void {
    this.#done.push(change);
    this.#undone = [];
  }

  #declarationsFor(line: Line): Line[] {
    return this.lines.filter((other) => other !== line && other.declares && uses(line.code, other.declares));
  }

  /** The declarations that a line uses and the actions that those listen for, the nearest first. */
  #needs(line: Line): Line[] {
    const found = new Set([line]);
    for (const one of found) for (const next of [...this.#declarationsFor(one), one.cause]) if (next) found.add(next);
    return [...found].slice(1);
  }
}
