/** The clock that a scene animates by. Timers are left alone, so the app goes on drawing and answering. */
const real = { performance: performance.now.bind(performance), date: Date.now };

/** The date of a stopped clock at its time 0, so that a scene that reads the date is the same on every day. */
const EPOCH = Date.UTC(2030, 0, 1);

export const realNow = real.performance;

export class SceneClock {
  #time: number | undefined;
  #restore = () => {};

  /** `performance.now()` gives `time` from now on, and `Date.now()` follows. */
  stopAt(time: number): void {
    if (this.#time === undefined) {
      const before = { performance: performance.now, date: Date.now };
      performance.now = () => this.#time ?? real.performance();
      Date.now = () => (this.#time === undefined ? real.date() : EPOCH + Math.floor(this.#time));
      this.#restore = () => {
        performance.now = before.performance;
        Date.now = before.date;
      };
    }
    this.#time = time;
  }

  run(): void {
    if (this.#time !== undefined) this.#restore();
    this.#time = undefined;
  }
}

/** Has `Math.random` give the same numbers in every run, by xorshift. */
export function seedRandom(): void {
  let state = 0x9e3779b9;
  Math.random = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}
