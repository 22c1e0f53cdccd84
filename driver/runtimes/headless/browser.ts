/** The Chromium process of the headless runtime. */
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { type Browser, chromium } from "playwright-core";
import type { LaunchOptions } from "../../core/options.ts";
import { findBrowser } from "../../host/browser.ts";
import { cachePath } from "../../host/cache.ts";
import { Cleanup } from "../../host/cleanup.ts";
import { temporaryFolder } from "../../host/files.ts";
import { Child, describeExit } from "../../host/process.ts";
import type { Resource } from "../../host/shared.ts";
import { connect, hideOwnContext } from "../../playwright/runner.ts";
import { messageOf, SetupError } from "../../utils/errors.ts";
import { asUser } from "../../utils/steps.ts";
import { serveFiles } from "./files.ts";
import { PipeTransport, UNANSWERED } from "./transport.ts";

const START_MS = 30_000;
const FLUSH_MS = 5000;

const UNWANTED_FEATURES = [
  // They would talk to the network, or get between a request and its interception.
  ...[
    "Translate",
    "OptimizationHints",
    "MediaRouter",
    "AutofillServerCommunication",
    "HttpsUpgrades",
    "NetworkTimeServiceQuerying",
  ],
  ...["HttpsFirstBalancedModeAutoEnable", "LocalNetworkAccessChecks", "PaintHolding", "RenderDocument"],
  // A process for each site, and a spare one, cost start-up time and protect nothing here.
  ...["IsolateOrigins", "site-per-process", "SpareRendererForSitePerProcess", "ProactivelySwapBrowsingInstance"],
  // On a Mac, Chrome copies itself as it starts, and the copy stays on disk if it is killed.
  "MacAppCodeSignClone",
];

const FLAGS = [
  ...["remote-debugging-pipe", "no-startup-window", "no-first-run", "no-default-browser-check", "mute-audio"],
  ...["disable-background-networking", "disable-component-update", "disable-sync", "disable-breakpad", "no-pings"],
  ...["disable-extensions", "disable-default-apps", "disable-field-trial-config", "disable-dev-shm-usage"],
  ...["password-store=basic", "use-mock-keychain", "disable-back-forward-cache", "disable-hang-monitor"],
  // Every webview is in front, as far as timers and painting go.
  ...[
    "disable-background-timer-throttling",
    "disable-backgrounding-occluded-windows",
    "disable-renderer-backgrounding",
  ],
  ...["disable-ipc-flooding-protection", "allow-pre-commit-input", "disable-site-isolation-trials"],
  // As in Electrobun's CEF: `views://` hosts reach each other, and a page cannot open a window by itself.
  ...["disable-web-security", "block-new-web-contents", "autoplay-policy=no-user-gesture-required"],
  // The same pixels on every machine.
  ...["force-color-profile=srgb", "font-render-hinting=none", "disable-lcd-text", "disable-partial-raster"],
  "blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4,allowScriptsToCloseWindows=true",
  // On Windows, Chrome and Edge would start themselves anew, without the pipe.
  ...["do-not-de-elevate", "edge-skip-compat-layer-relaunch"],
  // Two processes fewer to start.
  "in-process-gpu",
  "enable-features=CDPScreenshotNewSurface,NetworkServiceInProcess2",
  `disable-features=${UNWANTED_FEATURES.join(",")}`,
];

export type BrowserSettings = Pick<LaunchOptions, "browser" | "headed" | "chromiumFlags">;

export interface RunningBrowser extends Resource {
  browser: Browser;
  /** Resolves with the cause once the process has ended. */
  ended: Promise<string>;
}

function argumentsFor({ headed, chromiumFlags = {} }: BrowserSettings, profile: string): string[] {
  const own = FLAGS.filter((flag) => chromiumFlags[flag.split("=")[0] as string] !== false);
  const given = Object.entries(chromiumFlags).flatMap(([name, value]) =>
    value === false ? [] : value === true ? name : `${name}=${value}`,
  );
  // Chromium's sandbox refuses to start as root.
  const sandbox = process.getuid?.() === 0 ? ["no-sandbox"] : [];
  const mode = headed ? [] : ["headless", "disable-gpu", "enable-unsafe-swiftshader"];
  return [...own, ...mode, ...sandbox, ...given, `user-data-dir=${profile}`].map((flag) => `--${flag}`);
}

/** In the C locale of most containers, `navigator.language` is the invalid "en-US@posix" and no search finds anything. */
function usableLocale({ LC_ALL, LC_MESSAGES, LANG }: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return /^(?:C|POSIX)(?:\.|$)/.test(LC_ALL || LC_MESSAGES || LANG || "C") ? { LC_ALL: "en_US.UTF-8" } : {};
}

/** Without `profile` it keeps nothing on disk. */
export async function startBrowser(settings: BrowserSettings, profile?: string): Promise<RunningBrowser> {
  const program = await findBrowser(settings.browser, settings.headed);
  const cleanup = new Cleanup();
  const folder = temporaryFolder(cleanup);
  const child = new Child(program.path, argumentsFor(settings, profile ?? join(folder, "profile")), {
    stdio: ["ignore", "pipe", "pipe", "pipe", "pipe"],
    env: {
      ...process.env,
      ...program.env,
      ...usableLocale(process.env),
      TMPDIR: folder,
      XDG_CONFIG_HOME: folder,
      XDG_CACHE_HOME: cachePath("browser"),
    },
  });
  cleanup.add(() => child.kill());
  let alive = true;
  const ended = child.exited.then((exit) => {
    alive = false;
    return `The browser ${describeExit(exit)}.${child.tail()}`;
  });
  try {
    const [toBrowser, fromBrowser] = child.process.stdio.slice(3) as [Writable, Readable];
    const options = { isLocal: true, artifactsDir: join(folder, "artifacts"), timeout: START_MS };
    const browser = await asUser(() => connect(chromium, new PipeTransport(toBrowser, fromBrowser), options));
    if (!profile) hideOwnContext(browser);
    await asUser(() => serveFiles(browser));
    const stop = async () => {
      // Asked to end, Chromium first writes its cookies and storage.
      const timer = setTimeout(() => void child.kill(), profile ? FLUSH_MS : 0);
      toBrowser.write(`${JSON.stringify({ id: UNANSWERED, method: "Browser.close" })}\0`);
      await ended.finally(() => clearTimeout(timer));
      await cleanup.run();
    };
    return {
      browser,
      ended,
      stop,
      get alive() {
        return alive && browser.isConnected();
      },
    };
  } catch (error) {
    await cleanup.run();
    // Many containers and some distributions allow no user namespaces, without which there is no sandbox.
    if (/sandbox/i.test(child.tail()) && settings.chromiumFlags?.["no-sandbox"] === undefined) {
      return startBrowser({ ...settings, chromiumFlags: { ...settings.chromiumFlags, "no-sandbox": true } }, profile);
    }
    const cause = child.process.signalCode === "SIGKILL" ? `${messageOf(error)}${child.tail()}` : await ended;
    throw new SetupError(`Could not start ${program.path} as the headless runtime's browser. ${cause}`);
  }
}
