export interface Resource {
  readonly alive: boolean;
  stop(): Promise<void>;
}

const pools: Pool<Resource>[] = [];
let keepers = 0;
const endings = new Set<() => Promise<unknown>>();

/** Keeps browsers and displays running between launches, until the returned function is called. */
export function keepWarm(): () => Promise<void> {
  keepers++;
  return async () => {
    keepers--;
    const ended = keepers === 0 ? [...endings].map((end) => end()) : [];
    await Promise.all([...ended, ...pools.map((pool) => pool.stopIdle())]);
  };
}

export const isWarm = () => keepers > 0;

/** Whether things are kept between launches. `end` runs when they no longer are. */
export function whileWarm(end: () => Promise<unknown>): boolean {
  endings.add(end);
  return isWarm();
}

/** Things that are slow to start and that this process's apps can use together. Each stops after its last user. */
export class Pool<T extends Resource> {
  readonly #entries = new Map<string, { started: Promise<T>; users: number }>();

  constructor() {
    pools.push(this);
  }

  async acquire(key: string, start: () => Promise<T>): Promise<[resource: T, release: () => Promise<void>]> {
    const known = this.#entries.get(key);
    const entry = known ?? { started: start(), users: 0 };
    this.#entries.set(key, entry);
    entry.users++;
    const forget = () => this.#entries.get(key) === entry && this.#entries.delete(key);
    const resource = await entry.started.catch((error) => {
      forget();
      throw error;
    });
    if (known && !resource.alive) {
      if (forget()) await resource.stop();
      return this.acquire(key, start);
    }
    const release = () => {
      entry.users--;
      return this.stopIdle();
    };
    return [resource, release];
  }

  async stopIdle(): Promise<void> {
    const idle = [...this.#entries].filter(([, { users }]) => users === 0 && keepers === 0);
    for (const [key] of idle) this.#entries.delete(key);
    await Promise.all(idle.map(async ([, { started }]) => (await started).stop()));
  }
}
