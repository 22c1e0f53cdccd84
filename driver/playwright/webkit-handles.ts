/** Lets one frame of a WebKit view take another's element as an argument, which Playwright's back end leaves out. */
import { randomUUID } from "node:crypto";
import type { Page } from "playwright-core";
import { serverSide } from "./contract.ts";

interface Handle {
  evaluate(run: (node: never, key: string) => void, key: string): Promise<void>;
  asElement(): Handle | null;
}

interface Realm {
  evaluateHandle(run: (key: string) => unknown, key: string): Promise<Handle>;
}

/** Runs in the node's frame: once to lay the node out, and again to take it back. */
function lend(node: Node, key: string): void {
  if (!Reflect.has(window, key)) Object.defineProperty(window, key, { value: node, configurable: true });
  else Reflect.deleteProperty(window, key);
}

/** Runs in the other frame. It finds the node if the two may script each other. */
function borrow(key: string): unknown {
  const views = [top as Window];
  for (const view of views) {
    for (let index = 0; index < view.length; index++) views.push(view[index] as Window);
    try {
      if (Reflect.has(view, key)) return Reflect.get(view, key);
    } catch {
      // It is of another origin.
    }
  }
}

export function shareElements(page: Page): void {
  const adoptElementHandle = async (handle: Handle, to: Realm) => {
    const key = randomUUID();
    await handle.evaluate(lend, key);
    const adopted = await to.evaluateHandle(borrow, key).finally(() => handle.evaluate(lend, key));
    if (adopted.asElement()) return adopted;
    throw new Error("Unable to adopt element handle from a different document: its frame is out of this one's reach.");
  };
  Object.assign(serverSide<{ delegate: object }>(page).delegate, { adoptElementHandle });
}
