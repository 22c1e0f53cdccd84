/**
 * If the driver reaches a view while its first load is failing, the error page opens in a new process, which says
 * nothing of having opened it. Playwright hands out no page before it has heard of a first document, so that is supplied.
 */

interface Frame {
  id: string;
  loaderId: string;
  url: string;
}

interface Message {
  method?: string;
  sessionId?: string;
  params?: { frameId?: string; loaderId?: string; name?: string; frame?: Frame; sessionId?: string };
  result?: { frameTree?: { frame: Frame } };
}

/** The URL of a frame that has had no document. */
const NONE = ":";

/** Returns the function that gives, for each message of one connection, what Playwright has to get before it. */
export function lostCommits(): (message: Message) => Message[] {
  const empty = new Map<string | undefined, Frame>();
  return ({ method, sessionId, params = {}, result }) => {
    if (result?.frameTree?.frame.url === NONE) empty.set(sessionId, result.frameTree.frame);
    if (method === "Target.detachedFromTarget") empty.delete(params.sessionId);
    const frame = empty.get(sessionId);
    if (!frame) return [];
    if (method === "Page.frameNavigated" && params.frame?.id === frame.id) empty.delete(sessionId);
    const { name, frameId, loaderId = frame.loaderId } = params;
    if (name !== "DOMContentLoaded" || frameId !== frame.id || loaderId === frame.loaderId) return [];
    empty.delete(sessionId);
    const url = "chrome-error://chromewebdata/";
    return [{ method: "Page.frameNavigated", sessionId, params: { frame: { ...frame, loaderId, url } } }];
  };
}
