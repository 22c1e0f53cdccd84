/**
 * For a CEF view's first second, a GLib timer of the Linux library keeps moving and scrolling a mouse at its centre.
 * The timer ends once its start is a second ago, so the agent sets its start back.
 *
 * No call reaches that timer. It is recognised in memory, which is read as a file so that a stale address is harmless.
 * Where it is not recognised nothing is written, and the driver waits the second out.
 */
import { openSync, readSync, writeSync } from "node:fs";
import type { Agent } from "../core/agent.ts";
import { textPointer } from "../core/memory.ts";

const INTERVAL_MS = 5;
const SEARCH_MS = 3000;
/** An older timer may end, and be freed, before the write. */
const YOUNG_MICROSECONDS = 500_000n;
/** Offsets in GLib's GTimeoutSource and GSourceCallback, with 64-bit pointers. */
const [CALLBACK, KIND, INTERVAL, DATA] = [0n, 16n, 96n, 16n];
/** Where the library's record has its start: in 1.x, and in 2.x. */
const START = { 1: 8n, 2: 24n };
/** The library may have made the timer before its call returned. */
const RECENT_SOURCES = 64;

function open({ seam, settings }: Agent) {
  const glib = seam.dlopen("libglib-2.0.so.0", {
    dlopen: { args: ["ptr", "i32"], returns: "ptr" },
    dlsym: { args: ["ptr", "ptr"], returns: "u64" },
    g_get_monotonic_time: { returns: "i64" },
    g_main_context_find_source_by_id: { args: ["ptr", "u32"], returns: "u64" },
    g_source_remove: { args: ["u32"], returns: "i32" },
    g_timeout_add: { args: ["u32", "u64", "ptr"], returns: "u32" },
  }).symbols;
  const timeouts = glib.dlsym(glib.dlopen(textPointer("libglib-2.0.so.0"), 1), textPointer("g_timeout_funcs"));
  const memory = openSync("/proc/self/mem", "r+");
  const word = (address: bigint) => {
    const value = new BigUint64Array(1);
    try {
      readSync(memory, value, 0, 8, Number(address));
    } catch {
      // Nothing is mapped there.
    }
    return value[0] as bigint;
  };
  return {
    /** Ids count up, so that of a timer which never runs is the latest. */
    latestId() {
      const id = glib.g_timeout_add(2 ** 30, timeouts, null);
      glib.g_source_remove(id);
      return id;
    },
    end(id: number): boolean {
      const source = glib.g_main_context_find_source_by_id(null, id);
      if (!source || word(source + KIND) !== timeouts) return false;
      if (Number(BigInt.asUintN(32, word(source + INTERVAL))) !== INTERVAL_MS) return false;
      const start = word(word(source + CALLBACK) + DATA) + START[settings.generation];
      const age = -word(start) + glib.g_get_monotonic_time();
      return age >= 0n && age < YOUNG_MICROSECONDS && writeSync(memory, Buffer.alloc(8), 0, 8, Number(start)) === 8;
    },
  };
}

/** Returns the function to call for each new CEF view. */
export function stillLibraryMouse(agent: Agent): (webviewId: number) => void {
  let timers: ReturnType<typeof open>;
  try {
    timers = open(agent);
  } catch {
    return () => {};
  }
  let search: { left: number; from: number; newest: number; until: number } | undefined;
  const look = () => {
    if (!search) return;
    const latest = timers.latestId();
    for (let id = Math.max(search.from, 1); id < latest; id++) if (timers.end(id)) search.left--;
    search.from = latest;
    if (search.left <= 0) agent.channel.report("mouseStill", search.newest);
    if (search.left <= 0 || performance.now() > search.until) search = undefined;
    else setTimeout(look, INTERVAL_MS).unref();
  };
  return (newest) => {
    const { left = 0, from = timers.latestId() - RECENT_SOURCES } = search ?? {};
    search = { left: left + 1, from, newest, until: performance.now() + SEARCH_MS };
    if (left === 0) look();
  };
}
