/** What the system tells an app that is running already. */
import type { Context } from "../core/context.ts";

function noteSystem({ journal }: Context, what: string): void {
  if (process.platform !== "darwin") journal.notes.add(`Electrobun delivers ${what} on macOS only.`);
}

export function openUrl(context: Context, url: string): Promise<void> {
  return context.hook(`Open the deep link ${url}`, () => {
    if (!URL.canParse(url)) throw new Error(`"${url}" is not a URL. A deep link looks like "myapp://notes/42".`);
    noteSystem(context, "deep links");
    return context.act("openUrl", url);
  });
}

export function reopen(context: Context): Promise<void> {
  return context.hook("Reopen the app", () => {
    noteSystem(context, "reopen events");
    return context.act("reopen");
  });
}
