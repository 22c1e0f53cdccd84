/** What the script in a page and the driver say to each other. */

/** A value in a page. An object stays there, under `handle`. */
export interface Remote {
  type: string;
  subtype?: string;
  className?: string;
  description?: string;
  value?: unknown;
  handle?: number;
  /** The first properties, as text. */
  preview?: [name: string, value: string][];
}

export interface Place {
  url: string;
  line: number;
  column: number;
}

/** The frame in a node or, for a node of another frame, the tokens of the documents around it and in it. */
export interface Located {
  frameId?: string;
  owner?: string;
  content?: string;
}

export interface DialogSpec {
  type: string;
  message: string;
  defaultValue: string;
}

/** What a document tells. Each message comes with the document's token. */
export interface Told {
  /** The first message. `secret` lets the driver's scripts in from a parent of another origin. */
  document(url: string, name: string, isTop: boolean, secret: string): void;
  state(state: "domcontentloaded" | "load"): void;
  reply(id: number, threw: boolean, value: unknown): void;
  /** The call never arrived. */
  unknown(id: number): void;
  console(type: string, values: Remote[], place: Place): void;
  error(text: string, stack: string, place: Place): void;
  /** A request failed, or has an error's status. */
  failed(url: string, type: string, status: number): void;
  refused(what: string, directive: string): void;
  /** An iframe is there. */
  frame(frameId: string): void;
  /** It shows this document. `near` means of the same origin. */
  shows(frameId: string, token: string, near: boolean): void;
  /** It shows one that the bridge is not in, of which only the element's `src` and name are known. */
  hides(frameId: string, url: string, name: string): void;
  gone(frameId: string): void;
  /** A dialog could not reach Playwright's server. With `file`, the page waits for the answer to be written there. */
  dialog(spec: DialogSpec, file: string | null): void;
  /** What a blank page in this document has posted. */
  blank(number: number, text: string): void;
  /** The page went on without the answer. */
  unanswered(file: string): void;
}

export type View = Window & typeof globalThis;

/** The script's state in one window, which its parts share. */
export interface Realm {
  readonly view: View;
  /** The name of the global through which the driver's scripts come in. */
  readonly name: string;
  readonly token: string;
  tell<K extends keyof Told>(kind: K, ...args: Parameters<Told[K]>): void;
  /** Sends at once what has been told. */
  flush(): void;
  remote(value: unknown): Remote;
  held(handle: number): unknown;
  /** What the driver's scripts can call. */
  readonly operations: Record<string, (...args: never[]) => unknown>;
  /** Members of the global, which the page can reach too. */
  readonly open: Record<string, unknown>;
  /** Adds a listener to the window that outlives `document.open()`. */
  on<K extends keyof WindowEventMap>(type: K, listener: (event: WindowEventMap[K]) => void): void;
  /** Run for each new document in this window, and when its tree changes. */
  readonly onStart: (() => void)[];
  readonly onChange: (() => void)[];
  /** Says which violations of the Content Security Policy the script itself has caused. */
  readonly caused: ((event: SecurityPolicyViolationEvent) => boolean)[];
  /** An element's shadow root, also a closed one. */
  shadowOf(element: Element): ShadowRoot | undefined;
  /** The id of the frame in an element, if that is an iframe. */
  frameOf(element: Element): string | undefined;
  /**
   * Puts the script into a window of the same origin, and returns the token of its document. With `relay` the window
   * speaks through that, as a page of its own.
   */
  adopt(view: View, announce: (token: string) => void, relay?: (text: string) => void): string;
  /** Runs a script in such a window. `inScope` is the same as a function that takes its globals from `this`. */
  runIn(view: View | undefined, script: string, inScope: () => void): void;
}

/** The parts run in the page as text, so they use nothing outside themselves. */
export type Part = (realm: Realm) => void;
