/** The options of Playwright's `use` that are not a context's. Those are in driver/pages/context/options.ts. */
import type { PlaywrightTestConfig, PlaywrightWorkerOptions } from "@playwright/test";

/** They work as they do in Playwright, through it or through the fixtures. */
export const WORKING = [
  "actionTimeout",
  "contextOptions",
  "headless",
  "navigationTimeout",
  "screenshot",
  "testIdAttribute",
  "trace",
  "video",
];

const DRAWN_BY_APP = "The app's runtime decides what draws its pages: see the launch options runtime and browser.";

/** Each with what Playwright passes when the config says nothing, and why it can have no effect. */
export const WITHOUT_EFFECT = {
  browserName: ["chromium", DRAWN_BY_APP],
  // It only gives `browserName` its value.
  defaultBrowserType: ["chromium", DRAWN_BY_APP],
  channel: [undefined, DRAWN_BY_APP],
  connectOptions: [undefined, "The app runs on this machine."],
  reuseContext: [false, "Each test gets a fresh app."],
  launchOptions: [
    undefined,
    "Only its headless and slowMo apply. See the launch options browser, chromiumFlags and env.",
  ],
} as const;

type Given = Partial<Pick<PlaywrightWorkerOptions, keyof typeof WITHOUT_EFFECT>>;

export function notesOnUse({ launchOptions = {}, ...given }: Given, renderer: string): string[] {
  const { headless: _, slowMo: __, ...others } = launchOptions;
  const all = { ...given, launchOptions: Object.keys(others).length > 0 ? others : undefined };
  return Object.entries(all).flatMap(([name, value]) => {
    const [standard, why] = WITHOUT_EFFECT[name as keyof Given];
    return value === standard ? [] : `Playwright's option "${name}" has no effect on ${renderer}. ${why}`;
  });
}

/** The local servers that a config names, which an app may show on purpose. */
export function serversOf(webServer: PlaywrightTestConfig["webServer"], baseURL: string | undefined): string[] {
  const urls = [webServer ?? []].flat().map(({ url, port }) => url ?? (port && `http://localhost:${port}`));
  return [...urls, baseURL].filter(
    (url): url is string => typeof url === "string" && /^https?:/.test(url) && URL.canParse(url),
  );
}
