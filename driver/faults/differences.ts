/** Notes for an app on `headless` that meets a fault or a habit of the real library. docs/support.md has a row for each. */
import type { Context } from "../core/context.ts";
import { pack, unpack } from "../protocol/values.ts";

const LISTENS_TO_COMMITS = `({ events }) => events.eventNames().some((name) => String(name).startsWith("did-commit-navigation"))`;

/** Whether the real app draws a view that asks for `renderer` with CEF. */
export function isOnCef({ info, installation }: Context, renderer: "cef" | "native"): boolean {
  if (process.platform !== "linux") return renderer === "cef";
  return info.runtime === "native" ? info.picturesAs === "cef" : installation?.hasCef === true;
}

export function noteDifferences(context: Context): void {
  const { channel, scene, journal } = context;
  const note = (text: string) => journal.notes.add(text);
  const isLinuxV1 = () => process.platform === "linux" && context.installation?.generation === 1;
  const isOnWebKit = (id: number) =>
    process.platform !== "win32" && !isOnCef(context, scene.webviews.get(id)?.renderer ?? "cef");
  const checkUrl = (id: number, url: string) => {
    if (isOnWebKit(id) && /^views:\/\/[^/]*[A-Z]/.test(url))
      note(`Events and Playwright have the view's name in ${url} in lower case here, and as it is written on WebKit.`);
  };
  const checkHtml = (id: number) =>
    isOnWebKit(id) && note("A page of html is at views://internal/index.html here, and at about:blank on WebKit.");
  let askedForListeners = false;

  channel.on({
    windowCreated({ transparent }) {
      if (transparent && isLinuxV1() && context.installation?.hasCef)
        note(
          "With Electrobun 1.x and CEF on Linux, a transparent window opens at 0, 0, and a tag in it gives the page its size.",
        );
    },
    webviewCreated: ({ id, url }) => checkUrl(id, url),
    webviewCommand(id, command) {
      if (command[0] === "loadURLInWebView") checkUrl(id, command[1]);
      if (command[0] === "loadHTMLInWebView") checkHtml(id);
    },
    webviewEvent(_id, event) {
      if (event !== "did-commit-navigation" || askedForListeners || !isLinuxV1()) return;
      askedForListeners = true;
      channel.request("evaluate", LISTENS_TO_COMMITS, pack(undefined)).then(
        (listens) =>
          unpack(listens) &&
          note("The app listens to did-commit-navigation, which Electrobun 1.x does not send on Linux."),
        () => {},
      );
    },
  });
  scene.onShown.push(({ renderer, shown: { page } }) => {
    if (process.platform !== "linux" || !isOnCef(context, renderer)) return;
    page.on("requestfinished", (request) => {
      if (/^(?:fetch|xhr)$/.test(request.resourceType()) && /^views:[^?#]*\.html\b/.test(request.url()))
        note("A page fetches an HTML file. With CEF on Linux, Electrobun would put its preload script into the text.");
    });
  });
}
