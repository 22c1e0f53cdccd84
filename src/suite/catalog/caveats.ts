/** Reads `platformCaveats`. Only a caveat that says nothing else is a condition: prose never skips a test. */

/** Where a test would run. Before the app is launched, only the system is known. */
export interface Host {
  platform: string;
  runtime?: "native" | "headless";
  renderers?: readonly string[];
  hasDawn?: boolean;
}

export interface Unmet {
  caveat: string;
  /** What would verify the test, such as "macOS". */
  needs: string;
}

const SYSTEMS = [
  { name: "macOS", platform: "darwin", spelling: /^(mac ?os|mac|os ?x|darwin)$/ },
  { name: "Windows", platform: "win32", spelling: /^(windows|win|win32)$/ },
  { name: "Linux", platform: "linux", spelling: /^linux$/ },
];

const systemWebview = (platform: string) => (host: Host) => host.platform === platform && host.runtime !== "headless";
const renderer = (name: string) => (host: Host) => host.renderers?.includes(name) ?? true;
const nativeRuntime = (host: Host) => host.runtime !== "headless";

const FEATURES: [spelling: RegExp, needs: string, holds: (host: Host) => boolean][] = [
  [/^cef( renderer| build)?$/, "the CEF renderer", renderer("cef")],
  [/^(native|system) (renderer|webview)$/, "the system webview", renderer("native")],
  [/^wkwebview( renderer)?$/, "WKWebView on macOS", systemWebview("darwin")],
  [/^webview2( renderer)?$/, "WebView2 on Windows", systemWebview("win32")],
  [/^webkitgtk( renderer)?$/, "WebKitGTK on Linux", systemWebview("linux")],
  [/^native runtime$/, "the native runtime", nativeRuntime],
  [/^(wgpu|webgpu)$/, "a Dawn library", (host) => !host.runtime || host.hasDawn === true],
];

const ONLY = [
  /^(.+?)[ -]only$/,
  /^(?:requires?|needs?|(?:(?:works|runs) )?only(?: (?:works|runs|available|supported))?(?: on| with)?) (?:the |an? )?(.+)$/,
];
const NOT = [
  /^(?:not (?:supported |available )?|unsupported |unavailable )on (.+)$/,
  /^(.+?):? (?:is )?(?:not supported|unsupported)$/,
];

function systemsIn(text: string) {
  const found = text
    .split(/\s*(?:,\s*(?:and |or )?|\/|&|\band\b|\bor\b)\s*/)
    .map((word) => SYSTEMS.find(({ spelling }) => spelling.test(word)));
  return found.every((system) => system !== undefined) ? found : undefined;
}

/** What the host lacks, `null` if it lacks nothing, and `undefined` if the caveat is no condition. */
function lacks(caveat: string, host: Host): string | null | undefined {
  // A reason may follow the condition: "macOS only: uses the dock", "macOS only (dock)".
  const whole = caveat.trim().toLowerCase().replace(/\.$/, "");
  const clauses = [whole, whole.split(/\s*[:;(]|\s[-–—]\s/)[0] as string];
  const subjects = (forms: RegExp[]) =>
    clauses.flatMap((clause) => forms.flatMap((form) => form.exec(clause)?.[1] ?? []));
  const oneOf = (systems: typeof SYSTEMS) =>
    systems.some(({ platform }) => platform === host.platform) ? null : systems.map(({ name }) => name).join(" or ");

  for (const subject of subjects(ONLY)) {
    const systems = systemsIn(subject);
    if (systems) return oneOf(systems);
    const feature = FEATURES.find(([spelling]) => spelling.test(subject));
    if (feature) return feature[2](host) ? null : feature[1];
  }
  const excluded = subjects(NOT).map(systemsIn).find(Boolean);
  return excluded && oneOf(SYSTEMS.filter((system) => !excluded.includes(system)));
}

export function isCondition(caveat: string): boolean {
  return lacks(caveat, { platform: process.platform }) !== undefined;
}

export function unmetCaveats(caveats: readonly string[], host: Host): Unmet[] {
  return caveats.flatMap((caveat) => {
    const needs = lacks(caveat, host);
    return needs ? [{ caveat, needs }] : [];
  });
}
