/** Playwright takes options only for a context that it makes. This gives them to one that came with a connection. */
import type { Browser, BrowserContext, BrowserContextOptions } from "playwright-core";
import { messageOf, SetupError } from "../utils/errors.ts";
import { core, serverSide } from "./contract.ts";

interface Server {
  _options: object;
  pages(): { delegate: Partial<Record<(typeof UPDATES)[number], () => Promise<void>>> }[];
}

const UPDATES = ["updateEmulateMedia", "updateUserAgent", "updateExtraHTTPHeaders"] as const;
const MEDIA = ["colorScheme", "contrast", "forcedColors", "reducedMotion"] as const;

/** The options as Playwright's server has them: checked, converted, and with their files read. */
async function asParameters(browser: Browser, options: BrowserContextOptions): Promise<Record<string, unknown>> {
  const server = serverSide<{ newContext?: unknown }>(browser);
  let parameters: Record<string, unknown> | undefined;
  server.newContext = (_progress: unknown, given: Record<string, unknown>) => {
    parameters = given;
    throw new Error("Only the parameters are wanted.");
  };
  const failure = await browser.newContext(options).catch((error: unknown) => error);
  delete server.newContext;
  if (parameters) return parameters;
  throw new SetupError(messageOf(failure).replace(/^browser\.newContext: /, ""));
}

/** Sets those of `options` that `names` lists. Chromium's pages get them as they open, so none may be open yet. */
export async function imposeOptions(
  context: BrowserContext,
  options: BrowserContextOptions,
  names: string[],
): Promise<void> {
  const given = names.filter((name) => options[name as keyof BrowserContextOptions] !== undefined);
  if (Object.values(options).every((value) => value === undefined)) return;
  core.needs("options");
  const server = serverSide<Server>(context);
  const browser = context.browser() as Browser;
  const parameters = await asParameters(browser, options);
  const chosen = Object.fromEntries(given.map((name) => [name, parameters[name]]));
  Object.assign(server._options, chosen);
  Object.assign((context as unknown as Server)._options, chosen);
  const { options: connected } = serverSide<{ options: { noDefaults?: boolean } }>(browser);
  if (connected.noDefaults && MEDIA.some((name) => name in chosen)) {
    connected.noDefaults = false;
    for (const name of MEDIA) Object.assign(server._options, { [name]: chosen[name] ?? "no-override" });
  }
  await Promise.all(server.pages().flatMap(({ delegate }) => UPDATES.map((name) => delegate[name]?.())));
}
