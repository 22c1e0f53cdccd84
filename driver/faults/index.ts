/** Looks for what goes wrong in an app without anything failing, and writes it to the journal. */
import type { Context } from "../core/context.ts";
import type { LaunchOptions } from "../core/options.ts";
import { noteDifferences } from "./differences.ts";
import { watchHiddenWindows } from "./hidden-windows.ts";
import { watchInput } from "./input.ts";
import { watchKinder } from "./kinder.ts";
import { watchNamedFiles } from "./named-files.ts";
import { watchPageDialogs } from "./page-dialogs.ts";
import { PageFaults } from "./pages.ts";
import { watchResources } from "./resources.ts";
import { Servers } from "./servers.ts";
import { watchViews } from "./views.ts";

/** An attached app has no launch options, and the server that it shows is the one that its person has started. */
export function watchFaults(context: Context, options?: LaunchOptions): PageFaults {
  const { scene, journal, info } = context;
  journal.failOn = options?.failOn ?? [];
  const servers = new Servers(context, options?.servers);
  const pages = new PageFaults(context, servers);
  scene.onShown.push((webview) => {
    pages.watch(webview);
    watchResources(context, servers, webview);
  });
  watchViews(context);
  watchNamedFiles(context);
  if (options) {
    scene.onShown.push((webview) => servers.watch(webview));
    watchKinder(context, options);
    watchPageDialogs(context);
    if (options.entry !== false && info.hasAgent) watchHiddenWindows(context);
  }
  if (info.runtime === "headless") noteDifferences(context);
  if (info.hasAgent) watchInput(context);
  else if (journal.fails("unreachable-input"))
    journal.notes.add(
      "Without the agent the driver does not know where windows are, so it finds no unreachable input.",
    );
  return pages;
}
