import type { Page } from "playwright-core";
import type { Context } from "../context.ts";
import { Log } from "../log.ts";

const NAVIGATIONS = [
  "will-navigate",
  "did-commit-navigation",
  "did-navigate",
  "did-navigate-in-page",
  "dom-ready",
  "new-window-open",
] as const;

interface FromWebview {
  webviewId: number;
  /** Absent for what happens before the webview's first page is there. */
  page?: Page;
}

/** A navigation event, as the app receives it. */
export interface Navigation extends FromWebview {
  event: (typeof NAVIGATIONS)[number];
  url: string;
  /** For "will-navigate": whether the navigation rules let it through. */
  allowed?: boolean;
}

export interface Download extends FromWebview {
  status: "started" | "progress" | "completed" | "failed";
  filename?: string;
  path?: string;
  /** 0 to 100. */
  progress?: number;
  error?: string;
}

export interface HostMessage extends FromWebview {
  data: unknown;
}

function parse(detail: string): unknown {
  try {
    return JSON.parse(detail);
  } catch {
    return detail;
  }
}

/** The events of the app's webviews. */
export class WebviewEvents {
  readonly navigations = new Log<Navigation>();
  readonly downloads = new Log<Download>();
  readonly hostMessages = new Log<HostMessage>();

  constructor({ channel, scene, events, journal }: Context) {
    channel.on({
      webviewEvent: (webviewId, event, detail) => {
        journal.add("webview", `Webview ${webviewId}: ${event} ${detail}`);
        const data = parse(detail);
        const fields = typeof data === "object" ? data : { url: detail };
        const page = scene.webviews.get(webviewId)?.shown?.page;
        // The page is not listed, so that printing or comparing an event leaves it out.
        const made = <T>(rest: object) => Object.defineProperty({ ...rest, webviewId }, "page", { value: page }) as T;
        if (event === "host-message") this.hostMessages.add(made({ data }));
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
