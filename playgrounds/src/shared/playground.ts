import Electrobun, { BrowserView, BrowserWindow } from "electrobun/bun";
import type { Board, Schema } from "./schema.ts";

export interface About {
  /** The playground's folder, and so the host of its `views://` URLs. */
  id: string;
  title: string;
  summary: string;
}

export interface OpenPlayground {
  window: BrowserWindow;
  /** What the main process has seen happen, in order. */
  seen: string[];
}

export interface Playground extends About {
  open(): OpenPlayground;
}

/** What a playground's main-process half works with while its window is open. */
export interface Stage {
  /** Adds a line to the page's log. */
  log(line: string): void;
  /** Sets the text of the element with this id, or the source of an image. */
  show(id: string, value: string): void;
  /** Listens to an event of the app until the window closes. */
  listen<Data>(name: string, listener: (event: { data: Data; response?: unknown }) => void): void;
  onClose(cleanUp: () => void): void;
}

/** The requests that a page can make. A `<button data-request="NAME">` makes one with no code of its own. */
type Requests = Record<string, (value: string) => unknown>;

export function openWindow({ id, title }: About, rpc: BrowserView["rpc"]): BrowserWindow {
  const frame = { x: 120, y: 80, width: 760, height: 480 };
  return new BrowserWindow({ title, url: `views://${id}/index.html`, frame, rpc });
}

export function definePlayground(about: About, setUp: (stage: Stage) => Requests): Playground {
  function open(): OpenPlayground {
    const board: Board = { revision: 0, log: [], shown: {} };
    const cleanUps: (() => void)[] = [];
    let loaded = false;
    const publish = () => {
      board.revision++;
      if (loaded) rpc.send.board(board);
    };
    const requests = setUp({
      log(line) {
        board.log.push(line);
        publish();
      },
      show(id, value) {
        board.shown[id] = value;
        publish();
      },
      listen(name, listener) {
        Electrobun.events.on(name, listener);
        cleanUps.push(() => Electrobun.events.off(name, listener));
      },
      onClose: (cleanUp) => cleanUps.push(cleanUp),
    });
    const load = () => {
      loaded = true;
      return board;
    };
    const rpc = BrowserView.defineRPC<Schema>({ handlers: { requests: { ...requests, load } } });
    const window = openWindow(about, rpc);
    window.on("close", () => {
      loaded = false;
      for (const cleanUp of cleanUps.splice(0)) cleanUp();
    });
    return { window, seen: board.log };
  }
  return { ...about, open };
}
