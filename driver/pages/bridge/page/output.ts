import type { Place, Realm } from "./types.ts";

/** Runs in the page. Tells of its console, its uncaught errors and the requests that fail. */
export function watchOutput(realm: Realm): void {
  const { view, tell, remote } = realm;
  const later = view.setTimeout.bind(view);

  /** The first line of a stack that is in a file. The script's own lines are in none. */
  const placeIn = (stack: unknown): Place => {
    const [, url = "", line, column] = /((?!user-script)\b[a-z][\w-]*:\/\/\S+?):(\d+):(\d+)/.exec(String(stack)) ?? [];
    return { url, line: Number(line ?? 0), column: Number(column ?? 0) };
  };
  const log = (type: string, values: unknown[]) => {
    try {
      // The first two lines are this script's, which with CEF is a part of the page.
      const callers = new Error().stack?.replace(/^(?:Error\n)?.*\n.*/, "");
      tell("console", type, values.map(remote), placeIn(callers));
    } catch (error) {
      tell("console", type, [remote(String(error))], placeIn(""));
    }
  };
  // Playwright's own messages do not pass through the page's console, which the app may be watching.
  realm.open.debug = (...values: unknown[]) => log("debug", values);

  const RENAMED: Record<string, string> = {
    warn: "warning",
    group: "startGroup",
    groupCollapsed: "startGroupCollapsed",
    groupEnd: "endGroup",
  };
  const METHODS = ["log", "debug", "info", "error", "dir", "dirxml", "table", "trace", "clear", "assert", "count"];
  const console = view.console as unknown as Record<string, (...values: unknown[]) => void>;
  for (const method of [...METHODS, "timeEnd", ...Object.keys(RENAMED)]) {
    const original = console[method];
    console[method] = (...values) => {
      if (method !== "assert") log(RENAMED[method] ?? method, values);
      else if (!values[0]) log(method, values.slice(1));
      original?.apply(console, values);
    };
  }

  function uncaught(event: Event, error: unknown, text: string, place?: Place): void {
    const { name, message, stack = "" } = Object(error);
    const { token } = realm;
    let told = false;
    const report = () => {
      if (told || event.defaultPrevented || token !== realm.token) return;
      told = true;
      tell("error", typeof message === "string" ? `${name}: ${message}` : text, String(stack), place ?? placeIn(stack));
    };
    // The page may still handle it. A listener that is added now comes last, unless the page ends the event early.
    view.addEventListener(event.type, report, { once: true });
    later(report);
  }
  realm.on("unhandledrejection", (event) => uncaught(event, event.reason, String(remote(event.reason).description)));
  realm.on("error", (event) => {
    const element = event.target as HTMLImageElement & HTMLLinkElement;
    if (!element?.localName) {
      const place = { url: event.filename, line: event.lineno, column: event.colno };
      return event.isTrusted && uncaught(event, event.error, event.message, place);
    }
    const TYPES: Record<string, string> = { img: "Image", script: "Script", link: "StyleSheet" };
    const url = element.currentSrc || element.src || element.href;
    // An empty `src` fails with no request.
    if (typeof url === "string" && url && element.getAttribute("src") !== "")
      tell("failed", url, TYPES[element.localName] ?? "Other", 0);
  });

  realm.on("securitypolicyviolation", ({ blockedURI, disposition, effectiveDirective }) => {
    if (disposition === "enforce") tell("refused", blockedURI, effectiveDirective);
  });

  const absolute = (url: unknown) => {
    try {
      return new URL(String((url as Request).url ?? url), view.document.baseURI).href;
    } catch {
      return String(url);
    }
  };
  const { fetch } = view;
  view.fetch = (async (...args: Parameters<typeof fetch>) => {
    try {
      const response = await fetch.apply(view, args);
      if (response.status >= 400) tell("failed", absolute(args[0]), "Fetch", response.status);
      return response;
    } catch (error) {
      if (error instanceof view.TypeError) tell("failed", absolute(args[0]), "Fetch", 0);
      throw error;
    }
  }) as typeof fetch;

  const { prototype } = view.XMLHttpRequest;
  const { open } = prototype;
  prototype.open = function (this: XMLHttpRequest, ...args: unknown[]) {
    const ended = ({ type }: Event) => {
      if (type === "error" || this.status >= 400) tell("failed", absolute(args[1]), "XHR", this.status);
    };
    for (const type of ["error", "load"]) this.addEventListener(type, ended, { once: true });
    return open.apply(this, args as never);
  };
}
