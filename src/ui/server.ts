import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import mime from "mime";
import { type WebSocket, WebSocketServer } from "ws";
import type { Cleanup } from "../../driver/internal.ts";
import { messageOf, SetupError } from "../../driver/internal.ts";
import { Peer } from "../plan/peer.ts";
import { PICTURE_NAME, type Pictures } from "../tools/drive/pictures.ts";
import { admit } from "./access.ts";

/** What a page shows: a debugging session or a review. */
export interface Served<Update = unknown> {
  page: "debugger" | "review";
  pictures: Pictures;
  /** Brings a new tab up to date and keeps it so. Returns the function that stops that. */
  follow(tab: (update: Update) => void): () => void;
  command(name: string, args: unknown[]): unknown;
  quit(): void;
}

const MODULES = fileURLToPath(new URL("..", import.meta.url));
const STATIC = fileURLToPath(new URL("../../../src", import.meta.url));
const PAGE_FILE =
  /^\/((ui|tools\/(debugger|review))\/page\/[a-z-]+|plan\/peer|tools\/drive\/(state|summary))\.(js|css|svg)$/;
/** How long the command waits once its last tab has closed: for one that is opened again, and for one that is loading. */
const WAIT_MS = { closed: 10_000, loading: 300_000 };

const HEADERS = {
  "content-security-policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

function fileFor(path: string, { page, pictures }: Served): string | undefined {
  if (path === "/") return join(STATIC, "tools", page, "page", "index.html");
  if (PAGE_FILE.test(path)) return join(path.endsWith(".js") ? MODULES : STATIC, path);
  const picture = path.replace(/^\/pictures\//, "");
  return PICTURE_NAME.test(picture) ? join(pictures.folder, picture) : undefined;
}

export class PageServer {
  readonly #token = randomBytes(24).toString("base64url");
  readonly #http = createServer();
  readonly #sockets = new WebSocketServer({ noServer: true });
  #lastTabGone: NodeJS.Timeout | undefined;
  /** When the page was last asked for, if no tab has connected since. A reload does that before the old tab goes. */
  #loadingSince: number | undefined;

  /** Returns the page's address. */
  async listen(port: number, cleanup: Cleanup): Promise<string> {
    await once(this.#http.listen(port, "127.0.0.1"), "listening").catch((error) => {
      throw new SetupError(`Could not listen on port ${port}: ${messageOf(error)}. Name another with --port.`);
    });
    cleanup.add(() => {
      for (const socket of this.#sockets.clients) socket.removeAllListeners("close").terminate();
      clearTimeout(this.#lastTabGone);
      this.#http.close().closeAllConnections();
    });
    return `http://127.0.0.1:${(this.#http.address() as AddressInfo).port}/${this.#token}/`;
  }

  serve(session: Served): void {
    this.#http.on("request", (request, response) => void this.#respond(request, response, session));
    this.#http.on("upgrade", (request, socket, head) => {
      socket.on("error", () => {});
      if ("refusal" in admit(request, this.#token)) return void socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
      this.#sockets.handleUpgrade(request, socket, head, (tab) => this.#welcome(tab, session));
    });
  }

  async #respond(request: IncomingMessage, response: ServerResponse, session: Served): Promise<void> {
    const say = (status: number, text: string, more = {}) =>
      void response.writeHead(status, { ...HEADERS, "content-type": "text/plain", ...more }).end(text);
    const admitted = admit(request, this.#token);
    if ("refusal" in admitted) return say(403, admitted.refusal);
    if (admitted.path === "") return say(308, "", { location: `/${this.#token}/` });
    if (admitted.path === "/") this.#loadingSince = Date.now();
    const file = fileFor(admitted.path, session);
    const body = file && (await readFile(file).catch(() => undefined));
    if (!file || !body) return say(404, "There is no such file.");
    const cache = file.endsWith(".png") ? "private, max-age=3600, immutable" : "no-store";
    response.writeHead(200, { ...HEADERS, "content-type": mime.getType(file) as string, "cache-control": cache });
    response.end(body);
  }

  #welcome(tab: WebSocket, session: Served): void {
    clearTimeout(this.#lastTabGone);
    this.#loadingSince = undefined;
    const peer = new Peer((message) => tab.send(JSON.stringify(message)));
    peer.onCommand = (name, args) => session.command(name, args);
    const stop = session.follow((update) => peer.update(update));
    tab.on("error", () => {});
    tab.on("message", (data) => {
      try {
        peer.receive(JSON.parse(String(data)));
      } catch {
        tab.close(1007, "Not a message of the debugger's");
      }
    });
    tab.on("close", () => {
      stop();
      if (this.#sockets.clients.size === 0) this.#quitIn(WAIT_MS.closed, session);
    });
  }

  #quitIn(ms: number, session: Served): void {
    this.#lastTabGone = setTimeout(() => {
      const left = (this.#loadingSince ?? 0) + WAIT_MS.loading - Date.now();
      if (left > 0) this.#quitIn(left, session);
      else session.quit();
    }, ms);
  }
}
