/** For `headless`: the calls into Dawn that the native library makes for the SDK, which cannot pass structs by value. */

import { pointerTo, readText } from "../core/memory.ts";
import type { Symbols } from "../core/seam.ts";
import { bytesAt, type Dawn, MAP, struct, wordsAt } from "./dawn.ts";

const SUCCESS = 1;
const JOB = { running: 0, done: 1, failed: 2 };
const ALLOW_PROCESS_EVENTS = 2;
const NO_LENGTH = 2n ** 64n - 1n;

/** A string of Dawn's arrives as two arguments, and on Windows x64 as a pointer to them. */
function textOf(first: number, second: bigint): string {
  const isPointer = process.platform === "win32" && process.arch === "x64";
  const [data = 0n, length = 0n] = isPointer ? wordsAt(first, 2) : [BigInt(first ?? 0), BigInt(second)];
  if (length === NO_LENGTH) return readText(Number(data));
  return data && length ? Buffer.from(bytesAt(Number(data), Number(length))).toString() : "";
}

export function shimSymbols(dawn: () => Dawn): Symbols {
  const jobs = new Map<number, () => number>();
  const results: Uint8Array[] = [];
  let lastJob = 0;
  let logError: number | undefined;

  const request = (name: "InstanceRequestAdapter" | "AdapterRequestDevice", instance: number, args: number[]) => {
    let made = 0;
    const callback = dawn().callback(
      ["u32", "ptr", "ptr", "u64"],
      (status: number, object: number, text: number, length: bigint) => {
        if (status === SUCCESS) made = Number(object);
        else console.error(`[WGPU] wgpu${name} failed: ${textOf(text, length)}`);
      },
    );
    dawn().wait(instance, dawn().begin(name, args, dawn().info(callback)));
    return made;
  };
  const readInto = (instance: number, buffer: number, offset: bigint, size: bigint, timeout: bigint, to: number) =>
    Boolean(instance && buffer && size && to) &&
    dawn().isDone(instance, dawn().begin("BufferMapAsync", [buffer, MAP.read, offset, size]), timeout) &&
    dawn().takeMapped(buffer, offset, size, (bytes) => bytesAt(to, bytes.length).set(bytes));

  return {
    wgpuCreateAdapterDeviceMainThread: (_real, instance: number, _surface: number, out: number) => {
      const adapter = instance && request("InstanceRequestAdapter", instance, [instance, 0]);
      if (!adapter) return;
      logError ??= dawn().callback(
        ["ptr", "u32", "ptr", "u64"],
        (_: number, type: number, text: number, length: bigint) =>
          console.error(`[WGPU] uncaptured error type=${type}: ${textOf(text, length)}`),
      );
      // All of the descriptor is empty but the callback for errors.
      const device = request("AdapterRequestDevice", instance, [adapter, struct(...Array(15).fill(0), logError, 0, 0)]);
      wordsAt(out, 2).set([BigInt(adapter), BigInt(device)]);
    },
    wgpuQueueOnSubmittedWorkDoneShim: (_real, queue: number, info: number) =>
      queue && info ? dawn().begin("QueueOnSubmittedWorkDone", [queue], wordsAt(info, 5)) : 0n,
    wgpuBufferMapAsyncShim: (_real, buffer: number, mode: bigint, offset: bigint, size: bigint, info: number) =>
      buffer && info ? dawn().begin("BufferMapAsync", [buffer, mode, offset, size], wordsAt(info, 5)) : 0n,
    wgpuInstanceWaitAnyShim: (_real, instance: number, future: bigint, timeout: bigint) =>
      Number(Boolean(instance && future) && dawn().isDone(instance, future, timeout)),
    wgpuBufferReadSyncIntoShim: (_real, ...args: Parameters<typeof readInto>) => Number(readInto(...args)),
    wgpuBufferReadSyncShim: (_real, ...[instance, buffer, offset, size, timeout, out]: Parameters<typeof readInto>) => {
      const bytes = new Uint8Array(Number(size) || 1);
      if (!readInto(instance, buffer, offset, size, timeout, pointerTo(bytes))) return null;
      // The caller has no way to free it.
      results.push(bytes);
      if (out) wordsAt(out, 1)[0] = BigInt(size);
      return pointerTo(bytes);
    },
    wgpuBufferReadbackBeginShim: (_real, buffer: number, offset: bigint, size: bigint, to: number) => {
      if (!buffer || !size || !to) return null;
      dawn().begin("BufferMapAsync", [buffer, MAP.read, offset, size], dawn().info().with(1, ALLOW_PROCESS_EVENTS));
      let status = JOB.running;
      jobs.set(++lastJob, () => {
        if (status !== JOB.running || dawn().call("BufferGetMapState", buffer) === MAP.pending) return status;
        const isRead = dawn().takeMapped(buffer, offset, size, (bytes) => bytesAt(to, bytes.length).set(bytes));
        status = isRead ? JOB.done : JOB.failed;
        return status;
      });
      return lastJob;
    },
    wgpuBufferReadbackStatusShim: (_real, job: number) => jobs.get(job)?.() ?? JOB.failed,
    wgpuBufferReadbackFreeShim: (_real, job: number) => void jobs.delete(job),
  };
}
