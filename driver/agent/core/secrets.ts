/** `Bun.secrets` is the person's keyring, whatever the app's home is. The app gets a file in that home in its place. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

type Arguments = [options: { service: string; name: string; value?: string }] | [string, string, string?];

function entryOf([first, name, value]: Arguments): { key: string; value?: string } {
  const given = typeof first === "string" ? { service: first, name, value } : first;
  if (!given?.service || !given.name) throw new TypeError("Expected service and name to be strings that are not empty");
  return { key: JSON.stringify([given.service, given.name]), value: given.value };
}

export function serveSecrets(): void {
  const file = join(homedir(), ".keyring.json");
  const read = (): Record<string, string> => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {});
  const store = (key: string, value?: string) =>
    writeFileSync(file, JSON.stringify({ ...read(), [key]: value }), { mode: 0o600 });
  const secrets = {
    get: async (...args: Arguments) => read()[entryOf(args).key] ?? null,
    async set(...args: Arguments) {
      const { key, value } = entryOf(args);
      if (typeof value !== "string") throw new TypeError("Expected 'value' to be a string");
      // As in Bun, an empty value removes the entry.
      store(key, value || undefined);
    },
    async delete(...args: Arguments) {
      const { key } = entryOf(args);
      const existed = key in read();
      store(key);
      return existed;
    },
  };
  Object.assign(Bun, { secrets });
}
