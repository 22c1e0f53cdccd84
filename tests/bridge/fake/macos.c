/* Stands in for libdispatch, the Objective-C runtime and nativeWrapper.mm, with what they demand of a caller. */
static struct {
  int (*create)(unsigned long *, void *, void *, void *);
  int (*join)(unsigned long, void **);
  int (*print)(char *, const char *, ...);
  int (*compare)(const char *, const char *);
} libc;
void link(void *given) { for (int i = 0; i < 4; i++) ((void **)&libc)[i] = ((void **)given)[i]; }

static int onMain;
static void (*work)(void *);
static char text[200], preloads[200];

static void *mainThread(void *job) { onMain = 1; work(job); onMain = 0; return 0; }
void dispatch_async_f(void *queue, void *job, void (*run)(void *)) {
  unsigned long thread;
  work = run;
  libc.create(&thread, 0, mainThread, job);
  libc.join(thread, 0);
}
const char *sel_registerName(const char *name) { return name; }
/* View 8 is removed, and has no WKWebView. */
long objc_msgSend(long view, const char *selector) { return view == 8 || libc.compare(selector, "webView") ? 0 : view + 1000; }
void getWebviewSnapshot(unsigned hostId, unsigned id, long webView, void (*callback)(unsigned, unsigned, char *)) {
  libc.print(text, "data:image/png;base64,iVBOR of %ld, on main: %d", webView, onMain);
  callback(hostId, id, text);
  libc.print(text, "freed");
}
void addPreloadScriptToWebView(long view, const char *script) {
  libc.print(preloads, "%s in %ld, on main: %d", script, view, onMain);
}
const char *lastPreload(void) { return preloads; }
void *addressOf(int index) {
  static void *all[] = { dispatch_async_f, sel_registerName, objc_msgSend, getWebviewSnapshot, addPreloadScriptToWebView };
  return all[index];
}
