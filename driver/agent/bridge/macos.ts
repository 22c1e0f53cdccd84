/**
 * `getWebviewSnapshot` and `addPreloadScriptToWebView` call WebKit on the thread that they are called on, which has to
 * be the main one, and a snapshot's text is freed when its callback returns. JavaScript can neither run on that thread
 * nor read the text in time, so a few lines of C do, which Bun compiles.
 */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ViewPicture } from "../../protocol/bridge.ts";
import { ffi, type Pointer, readText, textPointer } from "../core/memory.ts";

/** In the order of `struct outside`. */
const OUTSIDE = [
  ...["_dispatch_main_q", "dispatch_async_f", "objc_msgSend", "sel_registerName", "malloc", "strdup", "free"],
  ...["getWebviewSnapshot", "addPreloadScriptToWebView"],
];

/** It includes no header and links to nothing, so it needs no developer tools. */
const SOURCE = `
typedef void (*Taken)(unsigned ask, unsigned unused, const char *dataUrl);
static struct outside {
  void *mainQueue;
  void (*dispatch)(void *queue, void *job, void (*run)(void *));
  void *(*send)(void *object, void *selector);
  void *(*selector)(const char *name);
  void *(*allocate)(unsigned long size);
  char *(*copy)(const char *text);
  void (*release)(void *memory);
  void (*snapshot)(unsigned hostId, unsigned webviewId, void *webView, Taken callback);
  void (*addPreload)(void *view, const char *script, int mainFrameOnly);
  void (*done)(unsigned ask, char *dataUrl);
} *outside;
struct job { void *view; unsigned ask; char *script; };

static void taken(unsigned ask, unsigned unused, const char *dataUrl) { outside->done(ask, outside->copy(dataUrl)); }

static void run(void *given) {
  struct job *job = given;
  if (job->script) outside->addPreload(job->view, job->script, 0);
  else {
    /* The SDK's pointer is Electrobun's WKWebViewImpl, and the snapshot is of the WKWebView in it. */
    void *webView = outside->send(job->view, outside->selector("webView"));
    if (webView) outside->snapshot(job->ask, 0, webView, taken);
    else outside->done(job->ask, 0);
  }
  outside->release(job->script);
  outside->release(job);
}

void start(struct outside *given) { outside = given; }
void release(void *memory) { outside->release(memory); }
void post(void *view, unsigned ask, const char *script) {
  struct job *job = outside->allocate(sizeof(struct job));
  job->view = view;
  job->ask = ask;
  job->script = script ? outside->copy(script) : 0;
  outside->dispatch(outside->mainQueue, job, run);
}`;

/** The library calls nobody back when WebKit fails to take a snapshot. */
const SNAPSHOT_MS = 15_000;
const RTLD_LAZY = 1;

/** Finds a symbol in the library, or in the system libraries that it links to. */
export function lookUpIn(library: string, system = "/usr/lib/libSystem.B.dylib"): (name: string) => number | null {
  const { symbols } = ffi.dlopen(system, {
    dlopen: { args: ["ptr", "i32"], returns: "ptr" },
    dlsym: { args: ["ptr", "ptr"], returns: "ptr" },
  });
  const handle = symbols.dlopen(textPointer(library), RTLD_LAZY);
  return (name) => symbols.dlsym(handle, textPointer(name));
}

/**
 * Bun asks `xcrun` for headers, which on a Mac without developer tools opens a dialog that offers them. With a
 * DEVELOPER_DIR that does not exist it fails quietly, and Bun goes on. `process.env` does not reach that call.
 */
function withoutXcrun<T>(lookUp: (name: string) => number | null, run: () => T): T {
  const { getenv, setenv, unsetenv } = ffi.linkSymbols({
    getenv: { ptr: lookUp("getenv") as Pointer, args: ["ptr"], returns: "ptr" },
    setenv: { ptr: lookUp("setenv") as Pointer, args: ["ptr", "ptr", "i32"] },
    unsetenv: { ptr: lookUp("unsetenv") as Pointer, args: ["ptr"] },
  }).symbols;
  const name = "DEVELOPER_DIR";
  if (getenv(textPointer(name))) return run();
  setenv(textPointer(name), textPointer("/nonexistent"), 0);
  try {
    return run();
  } finally {
    unsetenv(textPointer(name));
  }
}

function compile() {
  const folder = mkdtempSync(join(tmpdir(), "bridge-"));
  try {
    const source = join(folder, "main-queue.c");
    writeFileSync(source, SOURCE);
    const symbols = {
      start: { args: ["ptr"] },
      release: { args: ["ptr"] },
      post: { args: ["ptr", "u32", "ptr"] },
    } as const;
    return ffi.cc({ source, symbols, flags: "-nostdlib" }).symbols;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function onMainQueue(lookUp: (name: string) => number | null) {
  const c = withoutXcrun(lookUp, compile);
  const waiting = new Map<number, (dataUrl: string) => void>();
  let lastAsk = 0;
  const done = new ffi.JSCallback(
    (ask: number, dataUrl: Pointer) => {
      waiting.get(ask)?.(readText(dataUrl));
      c.release(dataUrl);
    },
    { args: ["u32", "ptr"], threadsafe: true },
  );
  const addresses = OUTSIDE.map((name) => {
    const address = lookUp(name);
    if (!address) throw new Error(`This build of Electrobun has no ${name}, which the driver needs on macOS.`);
    return address;
  });
  const outside = new BigUint64Array([...addresses, done.ptr as number].map(BigInt));
  c.start(ffi.ptr(outside));

  return {
    /** C has only their addresses. */
    kept: [outside, done],
    addPreload: (view: number, script: string) => void c.post(view as Pointer, 0, textPointer(script)),
    async snapshot(view: number): Promise<ViewPicture> {
      const ask = ++lastAsk;
      let timer: NodeJS.Timeout | undefined;
      const dataUrl = await new Promise<string>((resolve) => {
        waiting.set(ask, resolve);
        timer = setTimeout(resolve, SNAPSHOT_MS, "");
        c.post(view as Pointer, ask, null);
      });
      clearTimeout(timer);
      waiting.delete(ask);
      const png = dataUrl.slice("data:image/png;base64,".length);
      if (!png.startsWith("iVBOR")) throw new Error("WKWebView gave no picture. The app's output may say why.");
      return { png };
    },
  };
}
