/** Gives the context options to a context that Playwright did not make. */
import type { BrowserContext, BrowserContextOptions } from "playwright-core";
import { imposeOptions } from "../playwright/context-options.ts";
import { type Kind, worksOn } from "./options.ts";

/** These are no plain settings of a context, and the runtimes, the recorder or the calls below see to them. */
const APART = ["geolocation", "permissions", "recordVideo", "storageState"];

/** Runs in each page. WebKit's inspector has no call for it. */
function speak(locale: string): void {
  const languages = Object.freeze([locale]);
  Object.defineProperties(Navigator.prototype, {
    language: { get: () => locale },
    languages: { get: () => languages },
  });
}

function blockServiceWorkers(): void {
  if (!self.ServiceWorkerContainer) return;
  const register = async () => console.warn("The option serviceWorkers has blocked a service worker.");
  Object.assign(ServiceWorkerContainer.prototype, { register });
}

export async function configure(context: BrowserContext, kind: Kind, all: BrowserContextOptions): Promise<void> {
  const options: BrowserContextOptions = Object.fromEntries(
    Object.entries(all).filter(([name]) => worksOn(kind, name)),
  );
  const { geolocation, permissions, serviceWorkers, locale, recordVideo, storageState, ...rest } = options;
  const settings = Object.keys(options).filter((name) => !APART.includes(name));
  await imposeOptions(context, { ...rest, serviceWorkers, locale }, settings);
  if (geolocation) await context.setGeolocation(geolocation);
  if (permissions) await context.grantPermissions(permissions);
  if (serviceWorkers === "block") await context.addInitScript(blockServiceWorkers);
  if (kind === "webkit" && locale && locale !== "en-US") await context.addInitScript(speak, locale);
}
