/** A private X display, with a window manager and a session bus, for native apps on Linux. */
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { SetupError } from "../utils/errors.ts";
import { Cleanup } from "./cleanup.ts";
import { which } from "./command.ts";
import { temporaryFolder } from "./files.ts";
import { Child, describeExit } from "./process.ts";
import { Pool, type Resource } from "./shared.ts";

const PACKAGES = { Xvfb: "xvfb", openbox: "openbox", "dbus-daemon": "dbus" };

/** No service is listed, so nothing asks for desktop portals and fills the output with their errors. */
const busConfig = (socket: string) => `<busconfig><type>session</type><listen>unix:path=${socket}</listen>
<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`;

/** Without decorations a window is exactly where the app put it. */
const OPENBOX_CONFIG = `<openbox_config xmlns="http://openbox.org/3.4/rc">
<theme><keepBorder>no</keepBorder><animateIconify>no</animateIconify></theme>
<applications><application class="*"><decor>no</decor></application></applications></openbox_config>`;

/** The library shows notifications with notify-send. */
const REAL_PACKAGES = { xclip: "xclip", "notify-send": "libnotify-bin" };

export interface Desktop extends Resource {
  env: Record<string, string>;
  /** The path of the bus's socket. */
  bus: string;
  /** Tells when one of its programs has ended. Returns the function that stops that. */
  onLost(listener: (cause: string) => void): () => void;
}

/** The Debian packages that a private display needs and this machine lacks. */
export function missingDesktopPackages(real = false): string[] {
  const needed = { ...PACKAGES, ...(real && REAL_PACKAGES) };
  return Object.entries(needed).flatMap(([program, name]) => (which(program) ? [] : name));
}

/** X's greeting, a WarpPointer by (32767, 32767), and a GetInputFocus, whose reply of 32 bytes says that it is done. */
const PARK_POINTER = Buffer.from(`6c000b00${"00".repeat(8)}29000600${"00".repeat(16)}ff7fff7f2b000100`, "hex");

/** The pointer starts in the middle of the screen, where it would hover over the app's page. */
async function parkPointer(display: string): Promise<void> {
  const socket = connect(`/tmp/.X11-unix/X${display}`).setTimeout(2000, () => socket.destroy());
  socket.write(PARK_POINTER);
  let answer = Buffer.alloc(0);
  for await (const chunk of socket) {
    answer = Buffer.concat([answer, chunk]);
    if (answer.length >= 8 && answer.length >= 8 + 4 * answer.readUInt16LE(6) + 32) return;
  }
}

/**
 * Left to itself, Xvfb takes the first number that is free in its network namespace. In a container that shares /tmp it
 * would then replace the socket of another's display, the person's too.
 */
function freeDisplay(): string {
  const number = randomInt(1000, 59_000);
  return existsSync(`/tmp/.X11-unix/X${number}`) ? freeDisplay() : `:${number}`;
}

async function startDesktop(): Promise<Desktop> {
  const cleanup = new Cleanup();
  const folder = temporaryFolder(cleanup);
  let alive = true;
  const listeners = new Set<(cause: string) => void>();
  /** Starts a program and returns the line that it writes to descriptor 3 once it is ready. */
  const start = async (program: string, args: string[], env = {}, name = program) => {
    const child = new Child(program, args, {
      stdio: ["ignore", "pipe", "pipe", "pipe"],
      env: { ...process.env, HOME: folder, XDG_CACHE_HOME: folder, ...env },
    });
    cleanup.add(async () => {
      // Asked, not killed, Xvfb removes its socket.
      child.process.kill();
      const timer = setTimeout(() => void child.kill(), 2000);
      await child.exited.finally(() => clearTimeout(timer));
    });
    // Before its output has ended, since an app that loses its display ends at once too.
    child.process.once("exit", (code, signal) => {
      const cause = `The app's private desktop is gone: ${name} ${describeExit({ code, signal })}.`;
      // The window manager ends with the X server, and which of the two is heard of first is chance.
      const tell = () => {
        for (const listener of listeners) listener(cause);
      };
      alive = false;
      if (name === "openbox") setTimeout(tell, 500).unref();
      else tell();
    });
    const ended = child.exited.then((exit) => {
      throw new SetupError(`${name} ${describeExit(exit)}.${child.tail()}`);
    });
    const [line] = await Promise.race([once(child.process.stdio[3] as Readable, "data"), ended]);
    return String(line).trim();
  };
  try {
    writeFileSync(join(folder, "bus.conf"), busConfig(join(folder, "bus")));
    writeFileSync(join(folder, "rc.xml"), OPENBOX_CONFIG);
    const [number, bus] = await Promise.all([
      start("Xvfb", [freeDisplay(), "-displayfd", "3", "-screen", "0", "1920x1080x24", "-nolisten", "tcp", "-noreset"]),
      start("dbus-daemon", [`--config-file=${join(folder, "bus.conf")}`, "--nofork", "--print-address=3"]),
    ]);
    const env = { DISPLAY: `:${number}`, DBUS_SESSION_BUS_ADDRESS: bus, GDK_BACKEND: "x11", NO_AT_BRIDGE: "1" };
    // Openbox runs its start-up command with descriptor 3 closed, and with its own output.
    const manager = start(
      "sh",
      ["-c", `exec openbox --config-file "$0" --startup "echo ready" >&3`, join(folder, "rc.xml")],
      env,
      "openbox",
    );
    await Promise.all([manager, parkPointer(number).catch(() => {})]);
    return {
      env: { ...env, WAYLAND_DISPLAY: "" },
      bus: join(folder, "bus"),
      onLost(listener) {
        listeners.add(listener);
        return () => listeners.delete(listener);
      },
      get alive() {
        return alive;
      },
      stop: () => cleanup.run(),
    };
  } catch (error) {
    await cleanup.run();
    throw error;
  }
}

const desktops = new Pool<Desktop>();
const taken = new Set<number>();

/** Where a native app draws. Apps on one display take the focus from each other, so each gets a display to itself. */
export async function displayFor(
  { headed, desktop: mode }: { headed?: boolean; desktop?: string },
  cleanup: Cleanup,
): Promise<{ env: NodeJS.ProcessEnv; notes: string[]; desktop?: Desktop }> {
  if (process.platform !== "linux") return { env: {}, notes: [] };
  const hasScreen = Boolean(process.env.DISPLAY);
  if (headed && !hasScreen)
    throw new SetupError(`"headed" needs a screen, and DISPLAY is not set. Leave "headed" out.`);
  if (headed) return { env: {}, notes: [] };
  const missing = missingDesktopPackages(mode === "real").join(" ");
  if (missing && mode === "real")
    throw new SetupError(
      `desktop: "real" needs programs that are not installed. Run "sudo apt-get install ${missing}".`,
    );
  if (missing) {
    const install = `Install the packages for a private one ("sudo apt-get install ${missing}")`;
    if (hasScreen)
      return { env: {}, notes: [`The app is on your display, where other windows can disturb it. ${install}.`] };
    throw new SetupError(`A native app needs a display. ${install}, or use runtime: "headless".`);
  }
  let slot = 0;
  while (taken.has(slot)) slot++;
  taken.add(slot);
  cleanup.add(() => taken.delete(slot));
  const [desktop, release] = await desktops.acquire(String(slot), startDesktop);
  cleanup.add(release);
  return { env: { ...desktop.env, ...(mode === "real" && withControls(desktop)) }, notes: [], desktop };
}

/** Has GTK draw its own dialogs, show their controls on the private bus, and forget how they were left. */
function withControls({ env }: Desktop): NodeJS.ProcessEnv {
  return {
    NO_AT_BRIDGE: undefined,
    AT_SPI_BUS_ADDRESS: env.DBUS_SESSION_BUS_ADDRESS,
    GTK_USE_PORTAL: "0",
    GSETTINGS_BACKEND: "memory",
    // The controls are found by their English names.
    LANGUAGE: "en",
  };
}
