/** A connection to an X server, and the one reader of its windows' pixels. */
import type { EventEmitter } from "node:events";
import { createRequire } from "node:module";
import type { Socket } from "node:net";
import type { Rect } from "../protocol/shapes.ts";

export type XRequests = Record<string, (...args: unknown[]) => void>;

export interface XDisplay {
  client: EventEmitter & XRequests & { stream: Socket };
  screen: [{ root: number; pixel_width: number; pixel_height: number }];
}

const Z_PIXMAP = 2;
const ALL_PLANES = 0xffffffff;
const VIEWABLE = 2;
/** The server goes on putting a redirected window on the screen. */
export const AUTOMATIC = 0;

/** The server has refused a request. Mostly the window is gone. */
export class XError extends Error {}

/** For `catch`: a window may close between two requests. */
export const unlessGone =
  <T>(value: T) =>
  (error: unknown): T => {
    if (error instanceof XError) return value;
    throw error;
  };

export function openDisplay(display: string): Promise<XDisplay> {
  const { createClient } = createRequire(import.meta.url)("x11");
  return new Promise((resolve, reject) => {
    const done = (error: Error | null, opened: XDisplay) => (error ? reject(error) : resolve(opened));
    // A request that has no reply fails on a window that is gone, and nothing waits for it.
    createClient({ display, shm: false }, done).on("error", () => {});
  });
}

const shared = new Map<string, Promise<XConnection>>();

export class XConnection {
  /** The process's one connection to a display, which ends with either. */
  static to(display: string): Promise<XConnection> {
    const open = async () => {
      const { client } = await openDisplay(display);
      client.stream.unref().once("close", () => shared.delete(display));
      return new XConnection(client);
    };
    const connection = shared.get(display) ?? open();
    shared.set(display, connection);
    connection.catch(() => shared.delete(display));
    return connection;
  }

  protected constructor(protected readonly client: XDisplay["client"]) {}

  async isShowing(window: number): Promise<boolean> {
    return (await this.ask<{ mapState: number }>("GetWindowAttributes", window)).mapState === VIEWABLE;
  }

  /** From now on the server has all of a window's pixels, also where it is covered or past the screen's edge. */
  async keepWhole(window: number): Promise<void> {
    (await this.ask<XRequests>("require", "composite")).RedirectWindow?.(window, AUTOMATIC);
  }

  /** Rows of red, green, blue and alpha bytes, not premultiplied. */
  async pixelsOf(window: number): Promise<{ width: number; height: number; data: Buffer }> {
    const { width, height } = await this.ask<Rect>("GetGeometry", window);
    const image = await this.ask<{ depth: number; data: Buffer }>(
      ...["GetImage", Z_PIXMAP, window, 0, 0, width, height, ALL_PLANES],
    );
    if (image.depth !== 24 && image.depth !== 32)
      throw new Error(`Pictures need an X server with 24-bit colours, and this one's have ${image.depth} bits.`);
    const [from, data] = [image.data, Buffer.alloc(width * height * 4)];
    // The server has blue first, and colours that are multiplied by their alpha.
    for (let at = 0; at < data.length; at += 4) {
      const alpha = image.depth === 32 ? (from[at + 3] as number) : 255;
      if (alpha === 0) continue;
      for (let part = 0; part < 3; part++) {
        const value = from[at + 2 - part] as number;
        data[at + part] = alpha === 255 ? value : Math.min(255, Math.round((value * 255) / alpha));
      }
      data[at + 3] = alpha;
    }
    return { width, height, data };
  }

  protected send(request: string, ...args: unknown[]): void {
    this.client[request]?.(...args);
  }

  protected ask<T>(request: string, ...args: unknown[]): Promise<T> {
    const socket = this.client.stream;
    return new Promise((resolve, reject) => {
      const ended = () => reject(new Error("The app's X server has ended."));
      if (!socket.writable) return ended();
      socket.setMaxListeners(0).once("close", ended);
      this.send(request, ...args, (error: Error | null, result: T) => {
        socket.off("close", ended);
        if (error) reject(new XError(`${request}: ${error.message}`));
        else resolve(result);
        // Tells the library that the error is handled.
        return true;
      });
    });
  }
}
