/**
 * WebKit tells of an iframe only once it has navigated, so Playwright would never have one that a script fills instead.
 * Here a frame is also announced when it first has a script context.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Message } from "./webkit-calls.ts";

export interface FrameTree {
  frame: { id: string; parentId?: string };
  childFrames?: FrameTree[];
}

const framesIn = ({ frame, childFrames = [] }: FrameTree): FrameTree["frame"][] => [
  frame,
  ...childFrames.flatMap(framesIn),
];

/** Returns what takes the messages for Playwright. While a frame's parent is asked for, the later ones wait. */
export function announcingFrames(
  treeOf: (targetId?: string) => Promise<FrameTree>,
  deliver: (message: object) => void,
): (message: Message) => void {
  const known = new Set<string | undefined>();
  let held: Message[] | undefined;

  /** Notes the frames that Playwright learns of, and returns one that the message takes it to know. */
  function strangerIn({ params: { message: text = "" } = {} }: Message): string | undefined {
    if (text.startsWith('{"result":{"frameTree":'))
      for (const { id } of framesIn(JSON.parse(text).result.frameTree)) known.add(id);
    if (!/^\{"method":"(?:Page\.frameNavigated|Runtime\.executionContextCreated)"/.test(text)) return;
    const { frame, context } = JSON.parse(text).params;
    if (frame) known.add(frame.id);
    return context?.type === "normal" && !known.has(context.frameId) ? context.frameId : undefined;
  }

  async function announce(frameId: string, message: Message): Promise<void> {
    const { targetId } = message.params ?? {};
    const frames = await treeOf(targetId).then(framesIn, () => []);
    const parentFrameId = frames.find(({ id }) => id === frameId)?.parentId;
    if (!known.has(parentFrameId)) return;
    known.add(frameId);
    const attached = JSON.stringify({ method: "Page.frameAttached", params: { frameId, parentFrameId } });
    deliver({ ...message, params: { targetId, message: attached } });
  }

  async function pass(queue: Message[]): Promise<void> {
    for (const message of queue) {
      const stranger = strangerIn(message);
      if (stranger) await announce(stranger, message);
      deliver(message);
      // Playwright expects the promises that one message settles to run before the next message.
      await nextTurn();
    }
    held = undefined;
  }

  return (message) => {
    if (held) return void held.push(message);
    if (!strangerIn(message)) return deliver(message);
    held = [message];
    void pass(held);
  };
}
