import type { Context } from "../core/context.ts";
import { type Download, type FromWebview, NAVIGATIONS, type Navigation } from "../core/types.ts";
import { fieldsOf, parseDetail } from "../protocol/webview-event.ts";
import { Log } from "../utils/log.ts";

export interface HostMessage extends FromWebview {
  data: unknown;
}

/** The events of the app's webviews. */
export class WebviewEvents {
  readonly navigations: Log<Navigation>;
  readonly downloads: Log<Download>;
  readonly hostMessages = new Log<HostMessage>();

  constructor({ channel, scene, events, journal }: Context) {
    this.navigations = journal.log("navigation events");
    this.downloads = journal.log("download events");
    channel.on({
      webviewEvent: (webviewId, event, detail) => {
        journal.add("webview", `Webview ${webviewId}: ${event} ${detail}`);
        const fields = fieldsOf(detail);
        const page = scene.webviews.get(webviewId)?.shown?.page;
        // The page is not listed, so that printing or comparing an event leaves it out.
        const made = <T>(rest: object) => Object.defineProperty({ ...rest, webviewId }, "page", { value: page }) as T;
        if (event === "host-message") this.hostMessages.add(made({ data: parseDetail(detail) }));
        else if (event.startsWith("download-")) {
          const download = made<Download>({ ...fields, status: event.slice("download-".length) });
          this.downloads.add(download);
          events.emit("download", download);
        } else if ((NAVIGATIONS as readonly string[]).includes(event)) {
          const navigation = made<Navigation>({ ...fields, event });
          this.navigations.add(navigation);
          events.emit("navigation", navigation);
        }
      },
    });
  }
}
