/** Missing files that the main process names and no page asks for: a preload, and a tray's image. */
import { existsSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import type { Context } from "../core/context.ts";
import { isFile, lookUp, ViewFiles } from "./view-files.ts";

export function watchNamedFiles(context: Context): void {
  const { channel, scene, journal } = context;
  const files = context.feature(ViewFiles);
  /** A preload is a script's text, or a URL. */
  const checkPreload = (id: number, preload: string) => {
    const webview = scene.webviews.get(id);
    const missing = webview && isFile(preload) ? files.look(webview, preload, true)?.missing : undefined;
    if (missing) journal.faultOnce(`The preload ${preload} is missing. ${missing}`, "missing-file");
  };
  channel.on({
    webviewCreated: ({ id, customPreload }) => checkPreload(id, customPreload),
    webviewCommand(id, command) {
      if (command[0] === "updatePreloadScriptToWebView") checkPreload(id, command[2]);
    },
    // The SDK has made a path of a `views://` URL. A bare name may be that of an icon in the desktop's theme.
    tray({ image }) {
      const [resources, { views }] = [context.installation?.resources, files];
      if (!resources || !/[\\/]|\.(?:png|svg|ico|icns|jpe?g)$/i.test(image) || image.startsWith("data:")) return;
      const path = resolve(resources, "..", "bin", image);
      if (existsSync(path)) return;
      const inViews = relative(join(resources, "app", "views"), path).split(sep);
      const url = inViews[0] === ".." ? undefined : `views://${inViews.map(encodeURIComponent).join("/")}`;
      const missing = url ? views && lookUp(views, url, { generation: 2, cef: false, exactHost: false }).missing : "";
      if (missing !== undefined)
        journal.faultOnce(`The tray's image ${url ?? image} is missing. ${missing}`.trim(), "missing-file");
    },
  });
}
