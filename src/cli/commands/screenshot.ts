import { parseArgs } from "node:util";
import type { Page } from "playwright-core";
import type { App, BrowserWindow, Surface } from "../../../driver/index.ts";
import { electrobun } from "../../../driver/index.ts";
import { describeSize, openPng, SetupError } from "../../../driver/internal.ts";
import { launchOptions } from "../../config/launch-options.ts";
import { readUserConfig, suiteProjects, useOf } from "../../plan/user-config.ts";
import { LAUNCH_FLAGS, LAUNCH_USAGE, runtimeEnv } from "../runtime-env.ts";

export const usage = `Takes one picture of the app, with its webview tags drawn in.

Usage: electrobun-driver screenshot [route] --out FILE

A route is a path under views://, such as settings/index.html. If no window shows it, the first window loads it.
Without a route, the picture is of the first window.

Options:
  --out FILE        The PNG to write
  --selector CSS    Only this element
  --mask CSS        Paints over these elements, in every webview; may be repeated
  --size WxH        Resizes the window first
  --scale N         The device scale factor
  --config FILE     The Playwright config whose launch options apply
  --timeout MS      How long to wait for a steady picture (default: 10000)

${LAUNCH_USAGE}`;

const TEXT = { type: "string" } as const;
const FLAGS = {
  out: TEXT,
  selector: TEXT,
  mask: { ...TEXT, multiple: true },
  size: TEXT,
  scale: TEXT,
  config: { ...TEXT, short: "c" },
  ...LAUNCH_FLAGS,
  timeout: TEXT,
} as const;

export async function run(argv: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args: argv, allowPositionals: true, options: FLAGS });
  const [route, extra] = positionals;
  if (extra) throw new SetupError(`"screenshot" takes one route, not ${positionals.length}.`);
  if (!values.out || !/\.png$/i.test(values.out))
    throw new SetupError("Name the PNG to write, as in --out window.png.");
  const size = values.size === undefined ? undefined : /^([1-9]\d{0,3})[x×]([1-9]\d{0,3})$/.exec(values.size);
  if (size === null) throw new SetupError(`--size must be a width and a height such as 800x600, not "${values.size}".`);
  const timeout = positive("--timeout", values.timeout) ?? 10_000;
  const deviceScaleFactor = positive("--scale", values.scale);

  Object.assign(process.env, runtimeEnv(values));
  const { config, folder } = await readUserConfig(values.config);
  const app = await electrobun.launch({
    ...launchOptions(useOf(config, suiteProjects(config)[0]), folder),
    ...(deviceScaleFactor && { deviceScaleFactor }),
  });
  try {
    const resize = async (window: BrowserWindow) => size && window.resize(Number(size[1]), Number(size[2]));
    const ofPage = async () => {
      const page = await windowAt(app, route);
      await resize(app.browserWindow(page));
      const target = values.selector ? page.locator(values.selector) : page;
      await page.waitForLoadState();
      const { layers } = await app.layers(page);
      const mask = values.mask?.flatMap((selector) => layers.map((layer) => layer.page.locator(selector)));
      return app.screenshot(target, { path: values.out, timeout, mask });
    };
    const ofSurface = async (surface: Surface) => {
      await resize(surface.browserWindow);
      await surface.hold();
      return surface.screenshot({ path: values.out, timeout });
    };
    const [surface] = app.info.hasDawn && !route && !values.selector && !values.mask ? await app.surfaces() : [];
    const png = await (surface?.kind === "window" ? ofSurface(surface) : ofPage());
    console.log(`Wrote ${values.out} (${describeSize(openPng(png, values.out))}, ${app.runtime}).`);
    return 0;
  } finally {
    await app.close();
  }
}

async function windowAt(app: App, route: string | undefined): Promise<Page> {
  const first = await app.firstWindow();
  if (!route) return first;
  const url = `views://${route.replace(/^views:\/\/|^\//, "")}`;
  const open = app.windows().find((page) => page.url() === url);
  if (open) return open;
  const load = { id: app.browserView(first).id, url };
  await Promise.all([
    first.waitForEvent("framenavigated", (frame) => frame === first.mainFrame()),
    app.evaluate(({ BrowserView }, { id, url }) => BrowserView.getById(id).loadURL(url), load),
  ]);
  const status = await first.evaluate(() => {
    const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return navigation?.responseStatus ?? 0;
  });
  if (first.url().startsWith("views://") && status < 400) return first;
  throw new SetupError(`The app has no page ${url}. A route starts with the name of a view in electrobun.config.ts.`);
}

function positive(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new SetupError(`${flag} must be a number above 0, not "${text}".`);
}
