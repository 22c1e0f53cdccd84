/**
 * The programs that the app starts. A routed one is replaced by a shim that asks the driver: the agent puts it in the
 * place of a direct call, and a shell finds it first on the app's PATH.
 */
import { rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Context } from "../core/context.ts";
import type { Cleanup } from "../host/cleanup.ts";
import { guard } from "../host/janitor.ts";
import { killTree } from "../host/kill.ts";
import { listenIn, peerOn } from "../host/link.ts";
import type { ShimCall, ShimOrder } from "../host/shim-process.ts";
import type { Peer } from "../protocol/peer.ts";
import { brief, type Check, checkEach } from "../utils/checks.ts";
import { messageOf } from "../utils/errors.ts";
import { asUser } from "../utils/steps.ts";

/** A program that the app has started, and that waits for the script. */
export interface CommandRoute {
  name: string;
  args: string[];
  cwd: string;
  /** What the app writes to the program, once it has written all. */
  stdin(): Promise<string>;
  /** Answers in the program's place. By default with no output and the code 0. */
  fulfill(result?: { stdout?: string | Uint8Array; stderr?: string | Uint8Array; code?: number }): Promise<void>;
  /** Runs the real program. */
  continue(): Promise<void>;
}

export type CommandHandler = (command: CommandRoute) => unknown;

const SHIM = fileURLToPath(new URL("../host/shim-process.js", import.meta.url));
const output: Check = ["a string or bytes", (value) => typeof value === "string" || value instanceof Uint8Array];
const exitCode: Check = ["a whole number from 0 to 255", (value) => value === ((value as number) & 255)];

const base64 = (content: string | Uint8Array = "") => Buffer.from(content).toString("base64");

/** The first folder on the PATH of the app whose launch has this folder. */
export function shimsIn(folder: string): string {
  return join(folder, "commands");
}

function writeShim(file: string, command: string[]): void {
  const quoted = command.map((word) => `'${word.replaceAll("'", "'\\''")}'`);
  writeFileSync(file, `#!/bin/sh\nexec ${quoted.join(" ")} "$@"\n`, { mode: 0o755 });
  if (process.platform === "win32") writeFileSync(`${file}.cmd`, `@"${command.join('" "')}" %*\r\n`);
}

export class Commands {
  readonly #routes = new Map<string, CommandHandler>();
  #shim: Promise<string[]> | undefined;

  constructor(
    private readonly context: Context,
    private readonly cleanup: Cleanup,
  ) {
    const groups = new Map<number, () => void>();
    context.channel.on({
      installed: () => void this.#shim?.then((shim) => context.channel.send("routeCommands", this.#names(), shim)),
      spawned(command, group) {
        context.journal.add("command", command.join(" "));
        if (group) groups.set(group, guard(group));
      },
      groupEnded(group) {
        groups.get(group)?.();
        groups.delete(group);
      },
    });
    cleanup.add(() => {
      for (const [group, unguard] of groups) {
        killTree(group);
        unguard();
      }
    });
  }

  route(name: string, handler: CommandHandler): Promise<void> {
    return this.#reroute(`Route the command ${name}`, name, (file, shim) => {
      if (typeof handler !== "function") throw new Error(`routeCommand takes a function, not ${brief(handler)}.`);
      this.#routes.set(name, handler);
      writeShim(file, [...shim, name]);
    });
  }

  unroute(name: string): Promise<void> {
    return this.#reroute(`Stop routing the command ${name}`, name, (file) => {
      this.#routes.delete(name);
      for (const path of [file, `${file}.cmd`]) rmSync(path, { force: true });
    });
  }

  #names(): string[] {
    return [...this.#routes.keys()];
  }

  #reroute(title: string, name: string, change: (file: string, shim: string[]) => void): Promise<void> {
    return this.context.hook(title, async () => {
      if (typeof name !== "string" || !/^(?!\.+$)[^\s/\\]+$/.test(name) || /\.(?:exe|cmd|bat)$/i.test(name))
        throw new Error(
          `A command is named without its folder, ending or arguments, as "zenity". This is ${brief(name)}.`,
        );
      const folder = this.context.folder as string;
      this.#shim ??= this.#listen(folder);
      const shim = await this.#shim;
      change(join(shimsIn(folder), name), shim);
      await this.context.ask("routeCommands", this.#names(), shim);
    });
  }

  async #listen(folder: string): Promise<string[]> {
    const address = await listenIn(folder, "shim", this.cleanup, (socket) => {
      const peer = peerOn(socket);
      peer.onCommand = (_, [call]) => new Promise((order) => this.#serve(call as ShimCall, order, peer, folder));
    });
    return [process.execPath, SHIM, address];
  }

  #serve(call: ShimCall, order: (what: ShimOrder) => void, peer: Peer, folder: string): void {
    const { context } = this;
    const name = basename(call.program).replace(/\.(?:exe|cmd|bat)$/i, "");
    const settle = (title: string, decide: () => ShimOrder) =>
      context.hook(`${title} the command ${name}`, () => {
        if (settled) throw new Error(`The command ${name} is answered already.`);
        order(decide());
        settled = true;
      });
    let settled = false;
    let input: Promise<string> | undefined;
    const route: CommandRoute = {
      name,
      args: call.args,
      cwd: call.cwd,
      stdin() {
        if (settled && !input) return Promise.reject(new Error(`Read the input of ${name} before you answer it.`));
        input ??= peer.command("stdin", []).then(
          (text) => Buffer.from(text as string, "base64").toString(),
          () => "",
        );
        return context.life.within(`The app did not close the input of ${name}.`, input);
      },
      fulfill: (result = {}) =>
        settle("Fulfil", () => {
          checkEach("fulfill", result, { stdout: output, stderr: output, code: exitCode });
          return { is: "exit", stdout: base64(result.stdout), stderr: base64(result.stderr), code: result.code ?? 0 };
        }),
      continue: () => settle("Let through", () => ({ is: "run", shims: shimsIn(folder) })),
    };
    context.life.obstacles.push(() => (settled ? undefined : `The command ${name} waits for its route's answer.`));
    const handler = this.#routes.get(name) ?? route.continue;
    void asUser(async () => handler(route)).catch((error) => {
      if (!settled) order({ is: "exit", stdout: "", stderr: base64(messageOf(error)), code: 1 });
      settled = true;
      throw error;
    });
  }
}
