/** The build bundles this file, so that a page can load it. */
import { Peer } from "../../driver/internal.ts";

export { Peer };

export function handlerOf(handlers: object, name: string): ((...args: unknown[]) => unknown) | undefined {
  return Object.hasOwn(handlers, name) ? (handlers as Record<string, () => unknown>)[name] : undefined;
}
