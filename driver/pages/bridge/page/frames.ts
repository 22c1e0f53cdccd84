import type { Located, Realm, View } from "./types.ts";

/** Runs in the page. Follows its iframes, and hands the driver's scripts down to them. */
export function watchFrames(realm: Realm): void {
  const { view, name, tell } = realm;
  const frames = new Map<HTMLIFrameElement, { id: string; window: Window; announced?: boolean }>();
  let count = 0;

  const isNear = (element: HTMLIFrameElement) => element.contentDocument !== null;

  /** Where the library puts its preload only into the top document, the script spreads by itself. */
  function look(element: HTMLIFrameElement, hasLoaded = false): void {
    const frame = frames.get(element);
    if (!frame || !isNear(element)) return;
    // The blank document that an iframe has until its own has come is no navigation.
    const isAwaited = () =>
      !hasLoaded &&
      element.contentDocument?.URL === "about:blank" &&
      (element.hasAttribute("srcdoc") || /^(?!about:|javascript:)./.test(element.src));
    const shows = (token: string) => isAwaited() || tell("shows", frames.get(element)?.id ?? frame.id, token, true);
    const announce = (token: string) => {
      shows(token);
      // The next document is there a moment later, and mostly has not run its scripts yet.
      frame.window.addEventListener("pagehide", () => later(() => look(element)));
    };
    shows(realm.adopt(frame.window as View, announce));
  }
  const later = view.setTimeout.bind(view);

  function follow(element: HTMLIFrameElement): string | undefined {
    const { contentWindow } = element;
    // An iframe that is moved gets a new window.
    if (frames.get(element)?.window !== contentWindow) forget(element);
    if (!contentWindow || frames.has(element)) return frames.get(element)?.id;
    const id = `${realm.token}.${++count}`;
    frames.set(element, { id, window: contentWindow });
    tell("frame", id);
    element.addEventListener("load", loaded, true);
    look(element);
    return id;
  }

  function forget(element: HTMLIFrameElement): void {
    const frame = frames.get(element);
    if (frame && frames.delete(element)) tell("gone", frame.id);
  }

  function loaded({ target }: Event): void {
    const element = target as HTMLIFrameElement;
    const frame = frames.get(element);
    if (!frame) return;
    if (isNear(element)) look(element, true);
    else if (!frame.announced) tell("hides", frame.id, element.src, element.name || element.id);
    frame.announced = false;
  }

  function scan(): void {
    const listed = ["iframe", "frame"].flatMap((tag) => Array.from(view.document.getElementsByTagName(tag)));
    for (const element of new Set([...frames.keys(), ...listed])) follow(element as HTMLIFrameElement);
  }

  /** Searching every shadow root on each change would slow the page down. */
  function scanShadows(root: ParentNode): void {
    for (const element of root.querySelectorAll("*")) {
      if (element.localName === "iframe") follow(element as HTMLIFrameElement);
      const inner = realm.shadowOf(element);
      if (inner) scanShadows(inner);
    }
  }

  const roots = new WeakMap<Element, ShadowRoot>();
  realm.shadowOf = (element) => element.shadowRoot ?? roots.get(element);
  const { attachShadow } = view.Element.prototype;
  view.Element.prototype.attachShadow = function (this: Element, init) {
    const root = attachShadow.call(this, init);
    roots.set(this, root);
    root.addEventListener("load", ({ target }) => realm.frameOf(target as Element), true);
    return root;
  };
  // For the roots that the parser has made.
  realm.on("readystatechange" as "load", () => scanShadows(view.document));

  realm.onStart.push(() => frames.clear());
  realm.onChange.push(scan);
  realm.on("message", (message) => {
    if (message.data?.[name] !== "announce") return;
    message.stopImmediatePropagation();
    const find = () => [...frames].find(([, frame]) => frame.window === message.source);
    if (!find()) scanShadows(view.document);
    const [element, frame] = find() ?? [];
    if (!element || !frame) return;
    frame.announced = true;
    tell("shows", frame.id, String(message.data.token), isNear(element));
  });

  realm.frameOf = (element) => (/^i?frame$/.test(element.localName) ? follow(element as HTMLIFrameElement) : undefined);
  const elementOf = (id: string) => [...frames].find(([, frame]) => frame.id === id)?.[0];
  Object.assign(realm.operations, {
    /** A script can hold a node of another frame, whose documents are then named by their tokens. */
    locate(handle: number): Located {
      const node = realm.held(handle) as HTMLIFrameElement;
      const tokenOf = (document: Document | null) => Reflect.get(document?.defaultView ?? {}, name)?.();
      if ((node.ownerDocument ?? node) === view.document) return { frameId: realm.frameOf(node) };
      return { owner: tokenOf(node.ownerDocument ?? node), content: tokenOf(node.contentDocument) };
    },
    owner: (id: string) => realm.remote(elementOf(id) ?? null),
    /** `inScope` is `script` as a function that takes its globals from `this`, for a frame that forbids `eval`. */
    forward(id: string, message: { script: string }, inScope?: () => void) {
      const target = elementOf(id)?.contentWindow as View | undefined;
      if (inScope) realm.runIn(target, message.script, inScope);
      else target?.postMessage({ ...message, [name]: "run" }, "*");
    },
  });
}
