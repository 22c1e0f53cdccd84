/** Turns what a webview's documents tell into the events of WebKit's protocol. */
import { type Document, type Documents, MAIN_FRAME } from "./documents.ts";
import type { Place, Told } from "./page/types.ts";
import { remoteObject } from "./remote.ts";

export type Emit = (method: string, params: object) => void;

const LEVELS = ["log", "debug", "info", "warning", "error"];
/** A line of JavaScriptCore's stacks, or of V8's. */
const STACK_LINE = /^\s*(?:at (?:(.*?) \()?|(.*?)@)(\S+?):(\d+):(\d+)\)?$/gm;

const placed = ({ url, line, column }: Place) => ({ url: String(url), line: Number(line), column: Number(column) });

export function translateEvents(documents: Documents, emit: Emit): void {
  let lastRequest = 0;
  const inDocument = (document: Document): Partial<Told> => ({
    state(state) {
      if (document.frameId !== MAIN_FRAME) return;
      emit(state === "load" ? "Page.loadEventFired" : "Page.domContentEventFired", {});
    },
    console(type, values, place) {
      const kind = LEVELS.includes(type) ? { type: "log", level: type } : { type: String(type), level: "log" };
      const parameters = values.map((value) => remoteObject(document, value));
      emit("Console.messageAdded", {
        message: { ...kind, ...placed(place), source: "console-api", text: "", parameters },
      });
    },
    error(text, stack, place) {
      const callFrames = [...String(stack).matchAll(STACK_LINE)].map(([, v8, own, url, lineNumber, columnNumber]) => ({
        ...{ functionName: v8 ?? own, url, lineNumber, columnNumber },
      }));
      const message = { level: "error", source: "javascript", text: String(text), stackTrace: { callFrames } };
      emit("Console.messageAdded", { message: { ...message, ...placed(place) } });
    },
    refused(what, directive) {
      const text = `Refused to load ${what} because of the ${directive} directive of the Content Security Policy.`;
      emit("Console.messageAdded", { message: { type: "log", level: "error", source: "security", text } });
    },
    failed: (url, type, status) => documents.emit("failed", document.frameId, `${url}`, `${type}`, Number(status)),
  });

  /** The page and the library may both tell of one failure. */
  const failures = new Set<string>();
  documents.on("failed", (frameId, url, type, status) => {
    if (!URL.canParse(url) || (type === "Other" && failures.has(url))) return;
    failures.add(url);
    const [requestId, walltime] = [`request-${++lastRequest}`, Date.now() / 1000];
    const common = { requestId, loaderId: requestId, frameId, timestamp: walltime };
    emit("Network.requestWillBeSent", { ...common, walltime, type, request: { url, method: "GET", headers: {} } });
    if (!status) return emit("Network.loadingFailed", { ...common, errorText: "Load failed" });
    emit("Network.responseReceived", { ...common, response: { url, status, statusText: "", headers: {} } });
    emit("Network.loadingFinished", common);
  });
  documents.on("attached", (frameId, parent) => emit("Page.frameAttached", { frameId, parentFrameId: parent.frameId }));
  documents.on("detached", (frameId) => emit("Page.frameDetached", { frameId }));
  documents.on("navigated", ({ id, frameId, parent }, url, name) => {
    emit("Page.frameNavigated", { frame: { id: frameId, parentId: parent?.frameId, loaderId: `${id}`, url, name } });
    emit("Runtime.executionContextCreated", { context: { id, frameId, type: "normal" } });
  });
  documents.on("told", (document, kind, ...args) => {
    const handlers = document ? inDocument(document) : {};
    if (Object.hasOwn(handlers, kind)) Reflect.apply(handlers[kind] as () => void, undefined, args);
  });
}
