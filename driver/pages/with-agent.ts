/** Matches pages to the webviews that the agent reports. */
import type { Context } from "../core/context.ts";
import type { Webview } from "../core/scene.ts";
import type { Command, WebviewCommands } from "../protocol/calls.ts";
import { HANDOVER_SOURCE } from "../protocol/settings.ts";
import { pack } from "../protocol/values.ts";
import { type Identity, stamp } from "./identity.ts";
import { type Candidate, Pages } from "./pages.ts";

/** The SDK loads a view's `html` from a timer of 100 ms. A longer timer in the same thread runs after that one. */
const AFTER_HTML_TIMER = `() => new Promise((resolve) => ${HANDOVER_SOURCE}.timers.setTimeout(resolve, 110))`;
/** CEF drops a load that comes before its browser exists. A view that is still blank after this long has lost it. */
const LOST_MS = 1000;

type Load = Command<Pick<WebviewCommands, "loadURLInWebView" | "loadHTMLInWebView">>;

/** A view that began with no URL. */
interface Blank {
  /** Whether the app has had its turn to load something. */
  decided: boolean;
  load?: Load;
  loadedAt?: number;
}

export function pagesWithAgent({ channel, scene, journal, life, info }: Context): Pages {
  /** The views that load nothing until their page is set up. */
  const held = new Set<number>();
  const blanks = new Map<number, Blank>();
  /** When each view that has no page yet first had a document. */
  const loads = new Map<number, number>();
  const command = (id: number, what: Command<WebviewCommands>) => channel.send("commandWebview", id, what);

  function hasFirstDocument(
    { id, url }: Webview,
    { page, renderer, since, askedAt }: Candidate,
    seen: Identity,
  ): boolean {
    if (seen.url !== "about:blank") return true;
    // A view that was held is still on the empty document that WebKit makes, which has no URL.
    if (renderer === "webkitgtk" && page.url() === "") return false;
    // System webviews show HTML, and their error pages, under this URL.
    if (renderer !== "cef" && (loads.get(id) ?? askedAt) < askedAt) return true;
    const blank = blanks.get(id);
    if (!blank) return url.startsWith("about:blank");
    const { load, loadedAt, decided } = blank;
    if (!load) return decided;
    if (load[0] === "loadURLInWebView" && load[1].startsWith("about:blank")) return true;
    if (renderer === "cef" && loadedAt !== undefined && Date.now() - Math.max(since, loadedAt) > LOST_MS) {
      blank.loadedAt = undefined;
      journal.notes.add("CEF was not ready when the app first loaded a view's content, so the driver loaded it again.");
      command(id, load);
    }
    return false;
  }

  const pages = new Pages({ life }, (candidate, seen) => {
    if (seen.id === undefined) {
      const unmatched = seen.loading ? [] : [...scene.webviews.values()].filter(({ shown }) => !shown);
      for (const { id } of unmatched) command(id, ["evaluateJavaScriptWithNoCompletion", stamp(id)]);
      return false;
    }
    const webview = scene.webviews.get(seen.id);
    if (!webview) return false;
    // Any page can claim an id. The webview keeps the page that it has.
    if (webview.shown && !webview.shown.page.isClosed()) return true;
    if (held.delete(seen.id)) {
      channel.send("releaseWebview", seen.id);
      return false;
    }
    if (!hasFirstDocument(webview, candidate, seen)) return false;
    blanks.delete(seen.id);
    loads.delete(seen.id);
    scene.show(seen.id, candidate.page, candidate.renderer);
    return true;
  });

  channel.on({
    webviewCreated({ id, url }) {
      pages.lookAgain();
      if (url) return;
      const blank: Blank = { decided: false };
      blanks.set(id, blank);
      const decide = () => {
        blank.decided = true;
        // A WebKitGTK view cannot be reached until it has loaded something.
        if (!blank.load && (info.picturesAs === "webkitgtk" || info.bridged))
          command(id, ["loadURLInWebView", "about:blank"]);
        pages.lookAgain();
      };
      channel.request("evaluate", AFTER_HTML_TIMER, pack(undefined)).then(decide, decide);
    },
    webviewHeld(id) {
      if (info.picturesAs !== "webkitgtk" || info.bridged) return;
      held.add(id);
      // A script makes WebKit start the view's process, which the inspector needs, and loads nothing.
      command(id, ["evaluateJavaScriptWithNoCompletion", stamp(id)]);
    },
    webviewEvent(id, event) {
      if (!["load-committed", "dom-ready"].includes(event) || scene.webviews.get(id)?.shown || loads.has(id)) return;
      loads.set(id, Date.now());
      pages.lookAgain();
    },
    webviewCommand(id, load) {
      const blank = blanks.get(id);
      if (!blank || (load[0] !== "loadURLInWebView" && load[0] !== "loadHTMLInWebView")) return;
      if (!blank.load) blank.loadedAt = Date.now();
      blank.load = load;
    },
  });
  return pages;
}
