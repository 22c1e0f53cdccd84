/** A connection to one view through WebKitGTK's inspector server, with what that server needs. */
import { openTransport, type Transport } from "./transport.ts";
import { actOnInput, animateWhenHidden } from "./webkit-page.ts";

/** The server hangs up on a frame above 128 KiB, and Playwright's own scripts are longer. */
const FRAME_BYTES = 64 * 1024;
/** Marks the driver's own calls. It is far above Playwright's numbers. */
const OWN_ID = 2 ** 30;
/** How long TCP puts off an acknowledgement. After that a nudge gains nothing. */
const DELAYED_ACK_MS = 40;

const PAGE_SCRIPT = `(${animateWhenHidden})(); (${actOnInput})();`;

interface Message {
  id?: number;
  params?: { targetId?: string; message?: string; targetInfo?: { targetId: string; type: string } };
}

/** The id of the page's answer that a message carries. */
const answerIn = ({ params }: Message) => Number(/"id":(\d+)\}$/.exec(params?.message?.slice(-20) ?? "")?.[1]);

function callOf(targetId: string | undefined, method: string, params: object) {
  const message = JSON.stringify({ id: OWN_ID, method, params });
  return { id: OWN_ID, method: "Target.sendMessageToTarget", params: { targetId, message } };
}

/** Adds the driver's own calls to Playwright's. */
function withAdditions(transport: Transport): Transport {
  const { send } = transport;
  transport.send = (message: Message) => {
    const { targetId, message: call = "" } = message.params ?? {};
    const method = /^\{"id":\d+,"method":"([\w.]+)"/.exec(call)?.[1];
    // This is how Playwright enters a document, and it keeps the `requestAnimationFrame` that it finds there.
    const contextId = method === "Runtime.evaluate" && JSON.parse(call).params.contextId;
    if (contextId) send(callOf(targetId, "Runtime.evaluate", { expression: PAGE_SCRIPT, contextId }));
    send(message);
    // Playwright cannot reach a document that comes back from the history's cache, which is off while HTTP's is.
    if (method === "Network.enable" || method === "Network.setResourceCachingDisabled") {
      send(callOf(targetId, "Network.setResourceCachingDisabled", { disabled: true }));
    }
  };
  return transport;
}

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
      const id = /^\{"id":(\d+)/.exec(message.params?.message ?? "")?.[1];
      if (id) open.set(Number(id), Date.now());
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
    if (answerIn(message) === OWN_ID) settle(true);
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
