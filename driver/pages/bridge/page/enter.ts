import type { Part, Realm, Remote, View } from "./types.ts";

export interface Given {
  name: string;
  key: string;
  event: string;
  webviewId: number;
  /** Whether to stay out of CEF's views, which have a debugging endpoint. */
  systemOnly: boolean;
}

interface Bridged {
  postMessage(text: string): unknown;
}

interface Bridges {
  webkit?: { messageHandlers?: { eventBridge?: Bridged } };
  chrome?: { webview?: { hostObjects?: { eventBridge?: Bridged } } };
  __electrobunEventBridge?: Bridged;
  eventBridge?: Bridged;
}

/** Runs first in each document. It takes the built-ins that touch the key before the page can replace them. */
export function enter(given: Given, describe: (value: unknown) => Remote, parts: Part[]): void {
  const { name, key, event, webviewId, systemOnly } = given;
  const own = window as Bridges;
  const webkit = own.webkit?.messageHandlers?.eventBridge;
  // From 2.0.7 WebKitGTK hears only the wrapper that the library has put around its handler.
  const system = (webkit && (own.__electrobunEventBridge ?? webkit)) ?? own.chrome?.webview?.hostObjects?.eventBridge;
  const bridge = system ?? (systemOnly ? undefined : (own.eventBridge ?? own.__electrobunEventBridge));
  if (!bridge) return;
  // A WebView2 host object is a proxy, on which `bind` would be a call to the host.
  const post: Bridged["postMessage"] = own.chrome?.webview
    ? (text) => bridge.postMessage(text)
    : bridge.postMessage.bind(bridge);
  const { stringify } = JSON;
  const soon = queueMicrotask.bind(window);
  const random = crypto.getRandomValues.bind(crypto);
  const unique = () => random(new Uint32Array(4)).join("-");
  // 2.x drops what does not look like one of its own events.
  const envelope = `{"id":"webviewEvent","type":"message","payload":{"id":${webviewId},"eventName":"${event}","detail":`;
  const MAX_LENGTH = 15_000_000;

  function install(view: View, announce?: (token: string) => void, relay?: (text: string) => void): string {
    // Called with no key, it notices a new document in a window that it is in already, and returns the token.
    if (Object.hasOwn(view, name)) return String(Reflect.get(view, name)(undefined, undefined, { relay }));
    const { parent, MutationObserver } = view;
    const listen = view.addEventListener.bind(view);
    const nextFrame = view.requestAnimationFrame.bind(view);
    const listeners: [string, EventListener][] = [];
    const handles = new Map<number, unknown>();
    const compiled = new Map<string, () => unknown>();
    const running = new Set<number>();
    let [token, secret, outbox, lastHandle, probes] = ["", "", "", 0, 0];
    let [document, root]: [Document?, Element?] = [];
    let forbidden = false;

    const flush = () => {
      if (outbox && relay) relay(`[${outbox}]`);
      else if (outbox) post(`${envelope}${stringify(`${key}[${outbox}]`)}}}`);
      outbox = "";
    };
    const tell: Realm["tell"] = (kind, ...args) => {
      if (view.document !== document) start();
      const message = `["${token}","${kind}"${args.map((arg) => `,${stringify(arg) ?? "null"}`).join("")}]`;
      if (message.length > MAX_LENGTH) throw new Error(`The bridge carries at most ${MAX_LENGTH} characters at once.`);
      if (outbox.length + message.length > MAX_LENGTH) flush();
      if (!outbox) soon(flush);
      outbox += outbox ? `,${message}` : message;
    };
    const remote = (value: unknown): Remote => {
      const described = describe(value);
      if (Object(value) !== value && typeof value !== "symbol" && typeof value !== "bigint") return described;
      handles.set(++lastHandle, value);
      return { ...described, handle: lastHandle };
    };
    const tellState = () => {
      const { readyState } = view.document;
      if (readyState === "complete") for (const state of ["domcontentloaded", "load"] as const) tell("state", state);
    };

    function changed(): void {
      const { documentElement } = view.document;
      // `document.open()` makes a new root, and removes the window's listeners.
      if (documentElement !== root) {
        root = documentElement;
        for (const [type, listener] of listeners) listen(type, listener, true);
        tellState();
      }
      for (const run of realm.onChange) run();
    }
    const observer = new MutationObserver(changed);

    function start(): void {
      [document, root, forbidden, token, secret] = [view.document, undefined, false, unique(), unique()];
      for (const kept of [handles, compiled, running]) kept.clear();
      observer.disconnect();
      observer.observe(document, { childList: true, subtree: true });
      tell(
        "document",
        view.location.href,
        view.name || (view.frameElement?.id ?? ""),
        parent === view || relay !== undefined,
        secret,
      );
      if (announce) announce(token);
      else if (parent !== view) parent.postMessage({ [name]: "announce", token }, "*");
      for (const run of realm.onStart) run();
      changed();
    }

    /** Whether the document's policy lets text be run. A `<meta>` can forbid that at any time, and for good. */
    function mayEvaluate(): boolean {
      try {
        if (!forbidden) view.eval("0");
      } catch {
        probes++;
        forbidden = true;
      }
      return !forbidden;
    }

    const realm: Realm = {
      ...{
        view,
        name,
        tell,
        flush,
        remote,
        onStart: [],
        onChange: [],
        adopt: install,
        frameOf: () => undefined,
        shadowOf: () => undefined,
      },
      get token() {
        return token;
      },
      runIn(target, script, inScope) {
        const entry: { mayEvaluate(): boolean } | undefined = target && Reflect.get(target, name);
        if (entry?.mayEvaluate()) target?.eval(script);
        else if (entry) inScope.call(target);
      },
      held(handle) {
        if (!handles.has(handle)) throw new Error("The handle is disposed.");
        return handles.get(handle);
      },
      on(type, listener) {
        listeners.push([type, listener as EventListener]);
      },
      caused: [({ blockedURI }) => /^(?:eval|trusted-types-sink)$/.test(blockedURI) && probes > 0 && probes-- > 0],
      open: {
        mayEvaluate,
        // A hidden page gets no frames.
        frame: () => new Promise((resolve) => (view.document.hidden ? resolve(0) : nextFrame(resolve))),
        // A policy may forbid `eval`, but not what the library runs, so the driver sends text along as functions.
        evaluate: (text: string) => (compiled.get(text) ?? (() => view.eval(text)))(),
      },
      operations: {
        async call(run: (...args: unknown[]) => unknown, args: number[], how: Record<string, boolean>) {
          const result = run(...args.map(realm.held));
          const value = how.awaited ? await result : result;
          return how.byValue ? { type: typeof value, value } : remote(value);
        },
        properties: (handle: number) =>
          Object.entries(Object.getOwnPropertyDescriptors(Object(realm.held(handle)))).flatMap(([name, property]) =>
            property.enumerable && "value" in property ? [[name, remote(property.value)]] : [],
          ),
        check: (id: number) => running.has(id) || tell("unknown", id),
      },
    };

    /** Runs an operation, and replies if there is an `id`. */
    function serve(id: number, operation: string, args: never[]): void {
      const meant = token;
      const reply = (threw: boolean, value: unknown) => {
        if (id && meant === token) tell("reply", id, threw, value);
        running.delete(id);
      };
      const fail = (error: unknown) => {
        const { name, message } = Object(error);
        reply(true, typeof message === "string" ? `${name}: ${message}` : describe(error).description);
      };
      running.add(id);
      const run = async () => reply(false, await realm.operations[operation]?.(...args));
      run().catch(fail);
    }

    const entry = (shown?: string, meant?: string, extras?: Extras, id = 0, operation = "", ...args: never[]) => {
      // Where the library's preload runs in every frame, a blank page has begun as an iframe.
      if (extras?.relay && !relay) [relay, announce, document] = [extras.relay, () => {}, undefined];
      if (view.document !== document) start();
      if (shown !== key || meant !== token) return token;
      for (const handle of extras?.released ?? []) handles.delete(handle);
      for (const [text, run] of extras?.compiled ?? []) compiled.set(text, run);
      serve(id, operation, args);
    };
    type Extras = { released?: number[]; compiled?: [string, () => unknown][]; relay?: typeof relay };

    realm.on("DOMContentLoaded" as "load", () => tell("state", "domcontentloaded"));
    realm.on("pageshow", ({ persisted }) => (persisted ? start() : tellState()));
    realm.on("load", ({ target }) => (target === view.document || target === view) && tell("state", "load"));
    realm.on("securitypolicyviolation", (violation) => {
      if (realm.caused.some((isOwn) => isOwn(violation))) violation.stopImmediatePropagation();
    });
    realm.on("message", (message) => {
      const { data } = message;
      if (data?.[name] !== "run") return;
      message.stopImmediatePropagation();
      if (data.secret !== secret) return;
      if (mayEvaluate()) view.eval(data.script);
      else if (data.id) tell("reply", data.id, true, data.refusal);
    });
    for (const part of parts) part(realm);
    Object.defineProperty(view, name, { value: Object.freeze(Object.assign(entry, realm.open)) });
    start();
    return token;
  }

  install(window);
}
