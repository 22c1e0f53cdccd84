/**
 * Before 1.4, a `threadsafe` callback of Bun's changes the handles of its JavaScript thread from the caller's thread, with
 * no lock (oven-sh/bun#28113). Now and then that ends the process. On Linux such a call goes through N-API's queue instead.
 */
import type { FFIFunction } from "bun:ffi";
import { compile, ffi, type Pointer, textPointer } from "./memory.ts";

/** On other systems Bun's compiler needs the developer tools. */
export const BUN_RACES = process.platform === "linux" && Bun.semver.satisfies(Bun.version, "<1.4.0-0");

/** Electrobun has 17 such callbacks. */
const SLOTS = [...Array(32).keys()];

/** Whatever their types, a callback's arguments are in these registers. One queue keeps all calls in their order. */
const QUEUE = `#define EACH(_) _(long, a) _(long, b) _(long, c) _(long, d) _(long, e) _(long, f) \\
  _(double, s) _(double, t) _(double, u) _(double, v) _(double, w) _(double, x)
#define FIELD(type, name) type name;
#define PARAMETER(type, name) type name,
#define STORE(type, name) call->name = name;
#define LOAD(type, name) call->name,
#define ENTRY(slot) static void enter##slot(EACH(PARAMETER) double last) { \\
  Call *call = allocate(sizeof(Call)); EACH(STORE) call->target = targets[slot]; push(queue, call, 0); }
typedef void *(*Any)();
typedef struct { Any target; EACH(FIELD) } Call;
static Any allocate, release, push, targets[${SLOTS.length}];
static void *queue;
${SLOTS.map((slot) => `ENTRY(${slot})`).join(" ")}
static void *entries[] = { ${SLOTS.map((slot) => `enter${slot}`)} };
static void deliver(void *env, void *function, void *context, Call *call) {
  if (env) call->target(EACH(LOAD) 0.0);
  release(call);
}
int start(void *env, Any (*find)(void *, char *)) {
  void *name;
  allocate = find(0, "malloc"), release = find(0, "free"), push = find(0, "napi_call_threadsafe_function");
  find(0, "napi_create_string_utf8")(env, "", 0L, &name);
  find(0, "napi_create_threadsafe_function")(env, 0L, 0L, name, 0L, 1L, 0L, 0L, 0L, deliver, &queue);
  return queue != 0;
}
void *entryOf(int slot, Any target) {
  targets[slot] = target;
  return entries[slot];
}`;

const { dlopen, JSCallback } = ffi;
/** Native code has only their addresses. */
const kept: unknown[] = [];
let queue: ReturnType<typeof startQueue> | undefined;

function startQueue() {
  const { dlsym } = dlopen("libc.so.6", { dlsym: { args: ["ptr", "ptr"], returns: "ptr" } }).symbols;
  const { start, entryOf } = compile(QUEUE, {
    start: { args: ["napi_env", "ptr"], returns: "i32" },
    entryOf: { args: ["i32", "ptr"], returns: "ptr" },
  });
  if (!start(null, dlsym(null, textPointer("dlsym")))) throw new Error("The driver's agent could not make a queue.");
  return { entryOf };
}

/** The address of a function that any thread may call, and that has `run` called later on this one. */
export function threadsafe(run: (...args: never[]) => unknown, args: FFIFunction["args"]): Pointer {
  const caught = (...values: never[]) => {
    try {
      run(...values);
    } catch (error) {
      if (!process.emit("uncaughtException", error as Error)) reportError(error);
    }
  };
  const isQueued = BUN_RACES && kept.length < SLOTS.length;
  const callback = new JSCallback(caught, { args, threadsafe: !isQueued });
  if (isQueued) queue ??= startQueue();
  const slot = kept.push(callback) - 1;
  return (isQueued ? queue?.entryOf(slot, callback.ptr) : callback.ptr) as Pointer;
}
