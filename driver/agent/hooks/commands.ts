/** The programs that the app starts. `node:child_process` goes through the same two functions. */
import { basename, dirname, join, resolve } from "node:path";
import type { Agent } from "../core/agent.ts";

interface Options {
  cmd: string[];
  argv0?: string;
  env?: Record<string, string | undefined>;
  detached?: boolean;
}

const LAUNCHER = process.platform === "win32" ? "launcher.exe" : "launcher";
const SHELL = /^(?:(?:ba|z|da)?sh|cmd)$/;
/** Commands that take the launcher as a file, and do not start it. Electrobun's updater runs the first. */
const ON_FILES = /^\s*(?:chmod|chown|cp|mv|rm|ln|ls|stat|test|\[|echo|xattr|codesign)\s/;

const nameOf = (program = "") => basename(program).replace(/\.(?:exe|cmd|bat)$/i, "");

/**
 * A copy that the app starts would have no agent. So for a command that starts one, this returns one that does all else
 * that it does, and the driver starts the copy.
 */
function withoutRelaunch(cmd: string[], bin: string): string[] | undefined {
  const [program = "", ...args] = cmd;
  const launchers = [bin, dirname(process.execPath)].map((folder) => join(folder, LAUNCHER));
  const entries = ["main.js", "app/bun/index.js"].map((file) => resolve(bin, "../Resources", file));
  const isRelaunch =
    launchers.includes(resolve(program)) ||
    (program === process.execPath && args.some((arg) => entries.includes(resolve(arg)))) ||
    (nameOf(program) === "open" && args.some((arg) => resolve(arg) === resolve(bin, "../..")));
  if (isRelaunch) return [process.execPath, "--version"];
  if (!SHELL.test(nameOf(program))) return undefined;
  const idle = process.platform === "win32" ? "hostname" : "true";
  const idled = (part: string) =>
    ON_FILES.test(part) ? part : launchers.reduce((text, launcher) => text.replaceAll(launcher, idle), part);
  const rest = args.map((arg) =>
    arg
      .split(/(&&|[;|\n])/)
      .map(idled)
      .join(""),
  );
  return rest.some((arg, index) => arg !== args[index]) ? [program, ...rest] : undefined;
}

export function serveCommands({ channel }: Agent): void {
  const [bin, startEnv] = [process.cwd(), { ...process.env }];
  let routes = { names: [] as string[], shim: [] as string[] };

  function rewritten(options: Options): Options {
    const cmd = options.cmd.map(String);
    const idle = withoutRelaunch(cmd, bin);
    if (idle) {
      const changed = Object.entries(options.env ?? {}).filter(([name, value]) => value !== startEnv[name]);
      channel.report("relaunch", Object.fromEntries(changed) as Record<string, string>);
    }
    const other = idle ?? (routes.names.includes(nameOf(cmd[0])) && [...routes.shim, ...cmd]);
    return other ? { ...options, cmd: other, argv0: undefined } : options;
  }

  for (const name of ["spawn", "spawnSync"] as const) {
    const original = Bun[name] as (...args: unknown[]) => { pid: number; exited?: Promise<unknown> };
    const wrapper = (first: string[] | Options, second?: Partial<Options>) => {
      const options = Array.isArray(first) ? { ...second, cmd: first } : first;
      if (!Array.isArray(options?.cmd)) return original(first, second);
      const child = original(rewritten(options));
      const group = options.detached && child.exited ? child.pid : undefined;
      channel.report("spawned", options.cmd.map(String), group);
      if (group) void child.exited?.then(() => channel.report("groupEnded", group));
      return child;
    };
    Object.assign(Bun, { [name]: wrapper });
  }

  channel.handle({
    routeCommands: (names, shim) => {
      routes = { names, shim };
    },
  });
}
