/** The calls that Playwright's WebKit back end makes to a view, and those that the driver puts between them. */
import type { ConnectOverCDPTransport } from "playwright-core";
import { actOnInput, animateWhenHidden } from "./webkit-page.ts";

/** Marks the driver's own calls. It is far above Playwright's numbers. */
export const OWN_ID = 2 ** 30;

export interface Message {
  id?: number;
  params?: { targetId?: string; message?: string; targetInfo?: { targetId: string; type: string } };
}

/** The id of the page's answer that a message carries. */
export const answerIn = ({ params }: Message) => Number(/"id":(\d+)\}$/.exec(params?.message?.slice(-20) ?? "")?.[1]);

/** The id of the call to the page that a message carries. */
export const callIdOf = ({ params }: Message) => Number(/^\{"id":(\d+)/.exec(params?.message ?? "")?.[1]);

export function callOf(targetId: string | undefined, method: string, params: object) {
  const message = JSON.stringify({ id: OWN_ID, method, params });
  return { id: OWN_ID, method: "Target.sendMessageToTarget", params: { targetId, message } };
}

/** Adds the driver's own calls to Playwright's. `ownInput` is for a view whose input in the page is not Playwright's. */
export function withAdditions<T extends ConnectOverCDPTransport>(transport: T, ownInput = false): T {
  const expression = `(${animateWhenHidden})(); ${ownInput ? "" : `(${actOnInput})();`}`;
  const { send } = transport;
  transport.send = (message: Message) => {
    const { targetId, message: call = "" } = message.params ?? {};
    const method = /^\{"id":\d+,"method":"([\w.]+)"/.exec(call)?.[1];
    // This is how Playwright enters a document, and it keeps the `requestAnimationFrame` that it finds there.
    const contextId = method === "Runtime.evaluate" && JSON.parse(call).params.contextId;
    if (contextId) send(callOf(targetId, "Runtime.evaluate", { expression, contextId }));
    send(message);
    // Playwright cannot reach a document that comes back from the history's cache, which is off while HTTP's is.
    if (method === "Network.enable" || method === "Network.setResourceCachingDisabled") {
      send(callOf(targetId, "Network.setResourceCachingDisabled", { disabled: true }));
    }
  };
  return transport;
}
