/**
 * A view that CEF makes while DevTools is connected hears nothing from it until a navigation has ended. If that is the
 * app's first load, the document can start before the init scripts and routes arrive. So another one ends first.
 */
import { WAKE_URL } from "../../protocol/first-load.ts";

/** A DevTools call to one page. Its result is undefined if it fails, or if the page has gone. */
export type Send = (method: string, params?: object) => Promise<unknown>;

/** Only for a view that is loading nothing. */
export async function wake(send: Send): Promise<void> {
  // The request is held, so that the navigation is stopped before it can make an error page.
  await Promise.all([
    send("Fetch.enable", { patterns: [{ urlPattern: WAKE_URL }] }),
    send("Page.navigate", { url: WAKE_URL }),
    send("Page.stopLoading"),
  ]);
  await send("Fetch.disable");
}
