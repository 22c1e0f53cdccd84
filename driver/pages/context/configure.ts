/** Gives the context options to a context that Playwright did not make. */
import type { BrowserContext, BrowserContextOptions } from "playwright-core";
import { imposeOptions } from "../../playwright/context-options.ts";
import { core } from "../../playwright/contract.ts";
import { blockServiceWorkers, speak } from "./in-page.ts";
import { chosen, type Kind, worksOn } from "./options.ts";

/** These are no plain settings of a context, and the runtimes, the recorder or the calls below see to them. */
const APART = ["geolocation", "permissions", "recordVideo", "storageState"];

export async function configure(context: BrowserContext, kind: Kind, all: BrowserContextOptions): Promise<void> {
  const options: BrowserContextOptions = Object.fromEntries(
    Object.entries(all).filter(([name]) => worksOn(kind, name)),
  );
  const { geolocation, permissions, serviceWorkers, locale } = options;
  const settings = Object.keys(options).filter((name) => !APART.includes(name));
  // Playwright Test passes its standard values in any case, and those are no reason to refuse a launch.
  if (core.holds("options") || chosen(options).some((name) => settings.includes(name)))
    await imposeOptions(context, { ...options, recordVideo: undefined }, settings);
  if (geolocation) await context.setGeolocation(geolocation);
  if (permissions) await context.grantPermissions(permissions);
  if (serviceWorkers === "block") await context.addInitScript(blockServiceWorkers);
  if (kind === "webkit" && locale && locale !== "en-US") await context.addInitScript(speak, locale);
}
