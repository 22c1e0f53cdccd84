/** The strings that the SDK gets from the core, and gives back to `freeCoreString`. */
import { type Pointer, pointerTo } from "../core/memory.ts";
import type { Handler } from "../core/seam.ts";

const lent = new Map<number, Buffer>();

/** A string of the agent's, in the place of one of the core's. */
export function coreString(text: string): Pointer {
  const bytes = Buffer.from(`${text}\0`);
  const pointer = pointerTo(bytes);
  lent.set(Number(pointer), bytes);
  return pointer;
}

export const freeCoreString: Handler = (real, pointer: Pointer) => void (lent.delete(Number(pointer)) || real?.());
