import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { type Browser, test as base, chromium, expect, type Locator, type Page } from "@playwright/test";
import { findBrowser } from "../../dist/driver/host/browser.js";
import { BIN, ROOT, scratch, userEnv, writeFiles } from "../support/apps.ts";

export const PLAYGROUNDS = join(ROOT, "playgrounds");
/** A run builds and starts an app before its first pause. */
export const STARTED = { timeout: 90_000 };

/** The playgrounds, in a folder that a test may write in, with these files in place of their scripts. */
export function copyOfPlaygrounds(files: Record<string, string> = {}) {
  const folder = scratch("playgrounds");
  for (const name of ["src", "electrobun.config.ts", "package.json"]) {
    cpSync(join(PLAYGROUNDS, name), join(folder, name), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  writeFiles(folder, files);
  return folder;
}

/** A running command. */
export class Command {
  readonly child: ChildProcess;
  readonly exited: Promise<number>;
  output = "";

  constructor(args: string[], cwd: string, env = {}) {
    this.child = spawn(process.execPath, [BIN, ...args], { cwd, env: userEnv(env) });
    for (const stream of [this.child.stdout, this.child.stderr]) stream.on("data", (text) => (this.output += text));
    this.exited = once(this.child, "close").then(([code]) => code);
  }

  async url() {
    await expect.poll(() => this.output, { ...STARTED, intervals: [50] }).toContain("Ctrl-C");
    return /http:\S+/.exec(this.output)[0];
  }
}

/** The debugger's page, as a person finds their way in it. */
export class Debugger {
  readonly status: Locator;
  readonly steps: Locator;
  readonly next: Locator;
  readonly failure: Locator;
  readonly native: Locator;
  readonly script: Locator;
  /** The picture of the window in use. */
  readonly front: Locator;

  constructor(
    readonly page: Page,
    readonly command: Command,
  ) {
    this.status = page.getByRole("status", { name: "Status" });
    this.steps = page.getByRole("list", { name: "Steps" }).getByRole("listitem");
    this.next = this.steps.and(page.locator("[aria-current]"));
    this.failure = page.getByRole("region", { name: "Failure" });
    this.native = page.getByRole("complementary", { name: "Native" });
    this.front = page.locator("#front").getByRole("application");
    this.script = page.getByRole("list", { name: "Recorded script" });
  }

  press(name: string) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  screen(title?: string) {
    return this.page.getByRole("application", { name: title });
  }

  async evaluate(world: string, code: string) {
    await this.page.getByLabel("Evaluate in").selectOption(world);
    await this.page.getByLabel("Code").fill(code);
    await this.page.getByLabel("Code").press("Enter");
    const answer = this.page.getByRole("log").locator("pre").last();
    await expect(answer).not.toHaveText("…");
    return answer.textContent();
  }

  /** Clicks the picture where the app shows an element. `origin` is the place of its webview in the window. */
  async click(selector: string, { webview = "1", origin = { x: 0, y: 0 }, ...options } = {}) {
    const query = `document.querySelector(${JSON.stringify(selector)})`;
    await expect
      .poll(() => this.evaluate(webview, `Boolean(${query}?.checkVisibility({ visibilityProperty: true }))`))
      .toBe("true");
    const box = await this.boxOf(selector, webview);
    const picture = this.front;
    let scale = 0;
    // A picture has no size of its own until it has loaded.
    await expect(async () => {
      scale = await picture.locator("img").evaluate((image: HTMLImageElement) => image.width / image.naturalWidth);
      expect(scale > 0 && scale < Infinity).toBe(true);
    }).toPass(STARTED);
    const position = { x: (origin.x + box.x + box.width / 2) * scale, y: (origin.y + box.y + box.height / 2) * scale };
    await picture.click({ position, ...options });
  }

  /** Saves the recording, and waits for its run on a fresh app. */
  async save(outcome = "passed") {
    await this.press("Save");
    const saved = this.page.getByRole("region", { name: "Saved script" });
    await expect(saved).toContainText("Trying it");
    await expect(saved).toContainText(/It (passed|failed)/, STARTED);
    await expect(saved).toContainText(`It ${outcome} on a fresh app.`);
    return saved;
  }

  async boxOf(selector: string, webview = "1") {
    const code = `JSON.stringify(document.querySelector(${JSON.stringify(selector)}).getBoundingClientRect())`;
    return JSON.parse((await this.evaluate(webview, code)).slice(1, -1));
  }
}

interface Fixtures {
  /** Starts any command, and ends it with the test. */
  run(args: string[], cwd: string, env?: object): Command;
  /** The same for `debug`. */
  start(args: string[], cwd: string, env?: object): Command;
  /** Starts the command and opens its page. */
  debug(args: string[], cwd: string): Promise<Debugger>;
}

// biome-ignore-start lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
export const test = base.extend<Fixtures, { browser: Browser }>({
  viewport: { width: 1440, height: 860 },
  browser: [
    async ({}, use) => {
      const { path, env } = await findBrowser();
      const browser = await chromium.launch({ executablePath: path, env: { ...process.env, ...env } });
      await use(browser);
      await browser.close();
    },
    { scope: "worker" },
  ],
  start: ({ run }, use) => use((args, ...rest) => run(["debug", ...args], ...rest)),
  async run({}, use) {
    const commands: Command[] = [];
    await use((...args) => commands[commands.push(new Command(...args)) - 1]);
    for (const { child } of commands) child.kill("SIGTERM");
    await Promise.all(commands.map(({ exited }) => exited));
  },
  async debug({ page, start }, use) {
    const errors: Error[] = [];
    page.on("pageerror", (error) => errors.push(error));
    await use(async (args, cwd) => {
      const command = start([...args, "--no-open"], cwd);
      await page.goto(await command.url());
      const tool = new Debugger(page, command);
      await expect(tool.status).toHaveText(/Paused|By hand/, STARTED);
      return tool;
    });
    expect(errors).toEqual([]);
  },
});
// biome-ignore-end lint/correctness/noEmptyPattern: as above
