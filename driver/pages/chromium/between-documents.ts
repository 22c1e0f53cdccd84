/**
 * A new document reports itself before the browser has put it in the old one's place, and in between the browser refuses
 * calls to the page. Playwright starts a trace's filmstrip just then, and drops the error.
 */
import type { Transport } from "../transport.ts";

const REFUSAL = "Not attached to an active page";
/** No event tells that the browser has caught up. */
const PAUSE_MS = 25;
const TRIES = 200;

interface Message {
  id?: number;
  method?: string;
  error?: { message: string };
}

/** The same connection, on which a call that was refused between two documents is made again. */
export function askingAgain(inner: Transport): Transport {
  const open = new Map<number | undefined, { call: Message; tries: number }>();
  const outer: Transport = {
    open: () => inner.open(),
    close: () => inner.close(),
    send(call: Message) {
      if (call.method?.startsWith("Page.")) open.set(call.id, { call, tries: 1 });
      inner.send(call);
    },
  };
  inner.onclose = (reason) => outer.onclose?.(reason);
  inner.onmessage = (message: Message) => {
    const asked = message.error?.message === REFUSAL && open.get(message.id);
    if (asked && asked.tries++ < TRIES) return void setTimeout(() => inner.send(asked.call), PAUSE_MS);
    open.delete(message.id);
    outer.onmessage?.(message);
  };
  return outer;
}
