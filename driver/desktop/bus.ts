/** A connection to the app's private D-Bus, with promises. */
import type { EventEmitter } from "node:events";
import { createRequire } from "node:module";
import { connect } from "node:net";

/** An object on the bus. */
export type Address = [owner: string, path: string];
/** A variant as the library reads it: its type, and its one value. */
export type Variant<T = unknown> = [unknown, [T]];

interface Message {
  sender: string;
  path: string;
  interface?: string;
  member?: string;
}

interface Client {
  connection: EventEmitter;
  invoke(message: object, done: (error: { name: string; message: string } | null, ...body: unknown[]) => void): void;
  exportInterface(implementation: object, path: string, description: object): void;
}

/** A method that the driver serves: the signatures of its arguments and its result, and its body. */
type Method = [takes: string, gives: string, run: (args: never, sender: string) => unknown];

const DAEMON: Address = ["org.freedesktop.DBus", "/org/freedesktop/DBus"];

/** The other side has answered a call with an error. Mostly the object is gone. */
export class BusError extends Error {}

export const dictionary = (pairs: [string, Variant][]): Record<string, unknown> =>
  Object.fromEntries(pairs.map(([name, [, [value]]]) => [name, value]));

export class Bus {
  readonly #socket;
  readonly #client: Client;

  constructor(path: string) {
    this.#socket = connect(path);
    const library = createRequire(import.meta.url)("@homebridge/dbus-native");
    this.#client = library.createClient({ stream: this.#socket, authMethods: ["EXTERNAL"] });
    // The end of the bus is reported by whoever started it.
    this.#client.connection.on("error", () => {});
  }

  /** `method` is the interface's name, a dot and the member's. Resolves to the values of the reply. */
  call<T extends unknown[]>([destination, path]: Address, method: string, signature?: string, ...body: unknown[]) {
    const dot = method.lastIndexOf(".");
    const message = { destination, path, interface: method.slice(0, dot), member: method.slice(dot + 1) };
    return new Promise<T>((resolve, reject) => {
      if (!this.#socket.writable) return reject(new Error("The app's session bus has ended."));
      this.#client.invoke({ ...message, ...(signature && { signature, body }) }, (error, ...values) =>
        error ? reject(new BusError(`${method}: ${error.message || error.name}`)) : resolve(values as T),
      );
    });
  }

  async property<T>(object: Address, face: string, name: string): Promise<T> {
    const [[, [value]]] = await this.call<[Variant<T>]>(
      object,
      "org.freedesktop.DBus.Properties.Get",
      "ss",
      face,
      name,
    );
    return value;
  }

  /** Takes a well-known name, and serves an interface under it. `properties` has each one's signature and value. */
  async serve(
    [name, path]: Address,
    face: string,
    methods: Record<string, Method>,
    properties: Record<string, [signature: string, value: unknown]> = {},
  ): Promise<void> {
    const each = <T>(table: Record<string, T>, pick: (entry: T) => unknown) =>
      Object.fromEntries(Object.entries(table).map(([key, entry]) => [key, pick(entry)]));
    const bodies = each(methods, ([, , run]) => (...args: unknown[]) => {
      const { sender } = args.pop() as Message;
      return run(args as never, sender);
    });
    this.#client.exportInterface({ ...bodies, ...each(properties, ([, value]) => value) }, path, {
      name: face,
      methods: each(methods, ([takes, gives]) => [takes, gives]),
      properties: each(properties, ([signature]) => signature),
    });
    await this.call(DAEMON, "org.freedesktop.DBus.RequestName", "su", name, 0);
  }

  async onSignal(face: string, listener: (sender: string) => void): Promise<void> {
    this.#client.connection.on("message", (message: Message) => message.interface === face && listener(message.sender));
    await this.call(DAEMON, "org.freedesktop.DBus.AddMatch", "s", `type='signal',interface='${face}'`);
  }

  close(): void {
    this.#socket.destroy();
  }
}
