/** A page's console from its start, though the driver gets the page only once it has a document. */
import type { ConsoleMessage, Page } from "playwright-core";
import { quietly } from "../playwright/quietly.ts";

type Listener = (message: ConsoleMessage) => void;

const listeners = new WeakMap<Page, Listener[]>();

const keyOf = (message: ConsoleMessage) => `${message.timestamp()} ${message.location().url} ${message.text()}`;

/** Call it as the page is shown. `listener` gets each message once, in order. */
export function onConsole(page: Page, listener: Listener): void {
  if (listeners.get(page)?.push(listener)) return;
  const all = [listener];
  listeners.set(page, all);
  const tell: Listener = (message) => {
    for (const each of all) each(message);
  };
  let meanwhile: ConsoleMessage[] | undefined = [];
  page.on("console", (message) => (meanwhile ? meanwhile.push(message) : tell(message)));
  void quietly(page, () => page.consoleMessages({ filter: "all" }))
    .catch(() => [])
    .then((earlier) => {
      const known = new Set(earlier.map(keyOf));
      const messages = [...earlier, ...(meanwhile ?? []).filter((message) => !known.has(keyOf(message)))];
      meanwhile = undefined;
      messages.forEach(tell);
    });
}
