/**
 * All that the driver needs of playwright-core beyond its documented API. Each part has a probe in probes.ts, and the
 * code that uses it asks here first, so a part that has changed takes out only its own feature.
 */
import { createRequire } from "node:module";
import { Contract } from "./probing.ts";

/** The kinds of context, as in pages/context/options.ts. */
const HEADLESS = ["made", "profile"];
const ALL = [...HEADLESS, "embedded", "webkit", "bridge"];

const PARTS = {
  quiet: { does: "keep its own calls out of reports and traces", noteOn: ALL },
  use: { does: "give the context options of `use` to an app's pages", noteOn: ALL },
  traces: { does: "add an app's pages to a test's trace and failure screenshots", noteOn: ALL },
  live: { does: "show a running test's pages in UI mode and --debug=cli", noteOn: ALL },
  options: { does: "apply context options to a native app or a profile" },
  reach: { does: "check that a person could give an input", noteOn: ALL },
  pulse: { does: "tell whether a page responds", noteOn: ALL },
  url: { does: "make toHaveURL see views:// URLs on headless", noteOn: HEADLESS },
  routes: { does: "tell whether a route is for a URL", noteOn: ALL },
  storage: { does: "save or load the storage of an app's pages" },
  devices: { does: "send real mouse and keyboard input" },
  renderer: { does: "report the crash of a WebKit view's renderer", noteOn: ["webkit", "bridge"] },
  boxes: {
    does: "find text, and what a pane or a transformed iframe holds, in a WebKit view",
    noteOn: ["webkit", "bridge"],
  },
  film: { does: "film a WebKit view for a trace", noteOn: ["webkit", "bridge"] },
  dialogs: { does: "answer beforeunload, or a dialog under a strict policy, on WebKitGTK", noteOn: ["webkit"] },
  events: {
    does: "check where a click lands on the bridge, or edit text in WebKitGTK with no agent",
    noteOn: ["webkit", "bridge"],
  },
  bridge: { does: "reach a webview through the bridge" },
  policy: { does: "work under a strict Content Security Policy on the bridge", noteOn: ["bridge"] },
};

export type CorePart = keyof typeof PARTS;

export const core = new Contract(PARTS, {
  manifest: createRequire(import.meta.url).resolve("playwright-core/package.json"),
  sources: ["lib/coreBundle.js"],
  probes: new URL("probes.js", import.meta.url),
});

/** The object behind one of the API's, which does the work. Playwright's two halves share the process. */
export function serverSide<T>(object: object): T {
  return (object as { _connection: { toImpl(object: object): T } })._connection.toImpl(object);
}

/** What an app with this kind of context should know about the Playwright that it runs on. */
export function playwrightNotes(kind: string): string[] {
  const lost = core.names.filter((name) => core.parts[name].noteOn?.includes(kind) && !core.holds(name));
  return [...lost.map((name) => core.loss(name)), core.untested() ?? []].flat();
}
