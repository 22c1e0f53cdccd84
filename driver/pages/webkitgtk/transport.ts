/** A connection to one view through WebKitGTK's inspector server, with what that server needs. */
import { answerIn, callIdOf, callOf, type Message, OWN_ID, withAdditions } from "../../playwright/webkit-calls.ts";
import { openTransport, type Transport } from "../transport.ts";

/** The server hangs up on a frame above 128 KiB, and Playwright's own scripts are longer. */
const FRAME_BYTES = 64 * 1024;
/** How long TCP puts off an acknowledgement. After that a nudge gains nothing. */
const DELAYED_ACK_MS = 40;

/**
 * WebKitGTK answers a call in two writes to a TCP socket inside the app, and the second waits until the first is
 * acknowledged. A message in the other direction carries that acknowledgement, so one is sent while a call is open.
 */
function withNudges(inner: Transport): Transport {
  /** The open calls to the page, and when each was made. */
  const open = new Map<number, number>();
  let timer: NodeJS.Timeout | undefined;
  const nudge = () => {
    timer = undefined;
    for (const [id, since] of open) if (Date.now() - since > DELAYED_ACK_MS) open.delete(id);
    if (open.size > 0) inner.send({ id: OWN_ID, method: "Target.setPauseOnStart", params: { pauseOnStart: true } });
  };
  const outer: Transport = {
    open: inner.open,
    close: inner.close,
    send(message: Message) {
      const id = callIdOf(message);
      if (id) open.set(id, Date.now());
      inner.send(message);
    },
  };
  inner.onclose = (reason) => outer.onclose?.(reason);
  inner.onmessage = (message: Message) => {
    open.delete(answerIn(message));
    if (open.size > 0 && !timer) timer = setTimeout(nudge, 1);
    if (message.id !== OWN_ID && answerIn(message) !== OWN_ID) outer.onmessage?.(message);
  };
  return outer;
}

/**
 * Resolves once the view has answered. One that has loaded nothing yet has no process, and a connection that is made
 * then stays silent for good, so after `patience` milliseconds this one is given up.
 */
export async function openViewTransport(port: number, path: string, patience: number): Promise<Transport> {
  let settle = (_answered: boolean) => {};
  const answered = new Promise<boolean>((resolve) => {
    settle = resolve;
  });
  let asked = false;
  const received = (message: Message, transport: Transport) => {
    // A connection can get the answers that were meant for the one before it, and never be told of the page.
    if (asked && answerIn(message) === OWN_ID) settle(true);
    const { type, targetId } = message.params?.targetInfo ?? {};
    if (type !== "page" || asked) return [message];
    asked = true;
    transport.send(callOf(targetId, "Runtime.evaluate", { expression: "0" }));
    return [message];
  };
  const transport = await openTransport(port, path, { frameBytes: FRAME_BYTES, received });
  const timer = setTimeout(() => settle(false), patience);
  if (await answered.finally(() => clearTimeout(timer))) return withNudges(withAdditions(transport));
  transport.close();
  throw new Error("A view does not answer. It may have loaded nothing yet.");
}
