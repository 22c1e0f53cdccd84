import type { DialogSpec, Realm } from "./types.ts";

/**
 * Runs in the page. `alert`, `confirm` and `prompt` have to stop the page until a script answers, and only a
 * synchronous request can do that: to Playwright's server or, where a policy forbids that, for a file under views://.
 */
export function askDialogs(realm: Realm): void {
  const { view, tell } = realm;
  const { XMLHttpRequest } = view;
  const { open, send } = XMLHttpRequest.prototype;
  const now = view.performance.now.bind(view.performance);
  const [FILE, APPEAR_MS, PAUSE_MS] = ["electrobun-driver-dialog", 10_000, 20];
  let [endpoint, count, ownRequests] = ["", 0, 0];
  realm.open.dialogsAt = (url: string) => {
    endpoint = url;
  };
  realm.caused.push(
    ({ effectiveDirective }) => effectiveDirective === "connect-src" && ownRequests > 0 && ownRequests-- > 0,
  );

  function read(url: string, body?: string): string | undefined {
    try {
      const request = new XMLHttpRequest();
      open.call(request, body ? "POST" : "GET", url, false);
      send.call(request, body);
      return request.status >= 400 ? undefined : request.responseText;
    } catch {
      return undefined;
    }
  }

  /** A request that a policy may refuse. The violation comes as an event in a later task, or not at all. */
  function attempt(url: string, body?: string): string | undefined {
    const text = read(url, body);
    if (text !== undefined) return text;
    ownRequests++;
    view.setTimeout(() => (ownRequests = 0), 100);
    return undefined;
  }

  function answerTo(spec: DialogSpec): { accept?: boolean; promptText?: string } {
    // What the page has said so far comes before its dialog.
    realm.flush();
    const direct = endpoint && attempt(endpoint, JSON.stringify(spec));
    if (direct) return JSON.parse(direct);
    const { protocol, host: served, pathname } = new URL(view.document.baseURI);
    // The headless runtime serves views:// under other names.
    const host = served.replace(/\.views\.localhost$/, "");
    const readsFiles =
      (protocol === "views:" || host !== served) && attempt(`views://${host}${pathname}`) !== undefined;
    const file = readsFiles ? `${host}/${FILE}-${realm.token}-${++count}.json` : null;
    tell("dialog", spec, file);
    realm.flush();
    for (let seenAt = now(); file && now() - seenAt < APPEAR_MS; ) {
      const text = read(`views://${file}`);
      if (text?.startsWith("{")) return JSON.parse(text);
      if (text === "null") seenAt = now();
      for (const until = now() + PAUSE_MS; now() < until; );
    }
    if (file) tell("unanswered", file);
    return {};
  }

  const ask = (type: string, message: unknown, given?: unknown) =>
    answerTo({ type, message: String(message ?? ""), defaultValue: String(given ?? "") });
  view.alert = (message) => void ask("alert", message);
  view.confirm = (message) => Boolean(ask("confirm", message).accept);
  view.prompt = (message, given) => {
    const { accept, promptText } = ask("prompt", message, given);
    return accept ? (promptText ?? String(given ?? "")) : null;
  };
}
