import { writeFile } from "node:fs/promises";
import type { TestInfo } from "@playwright/test";
import type { App } from "../../driver/index.ts";
import type { Context } from "../../driver/internal.ts";
import { onEachApp, withoutSteps } from "../../driver/internal.ts";

const PICTURE_MS = 2000;
const LAST_LINES = 25;
const LAST_ERRORS = 5;
const LINE_WIDTH = 400;
const pictured = new WeakMap<TestInfo, Set<App>>();

/** Attaches a picture of each window, once for each test. */
export async function attachPictures(app: App, testInfo: TestInfo): Promise<void> {
  const done = pictured.get(testInfo) ?? new Set();
  if (done.has(app)) return;
  pictured.set(testInfo, done.add(app));
  const take = async (target: Parameters<App["screenshot"]>[0], { id }: { id: number }) => {
    const body = await withoutSteps(() => app.screenshot(target, { steady: false, timeout: PICTURE_MS }));
    await testInfo.attach(`window ${id}`, { body, contentType: "image/png" });
  };
  const surfaces = app.info.hasDawn ? await withoutSteps(() => app.surfaces()).catch(() => []) : [];
  // A window that cannot be pictured must not hide why the test failed.
  await Promise.allSettled([
    ...app.windows().map(async (page) => take(page, app.browserWindow(page))),
    ...surfaces.filter(({ kind }) => kind === "window").map((surface) => take(surface, surface.browserWindow)),
  ]);
}

/** Follows the apps of a test, also those that fail to start. The result attaches their logs if the test has failed. */
export function keepLogs(testInfo: TestInfo): () => Promise<void> {
  const since = Date.now();
  const apps: Context[] = [];
  const stop = onEachApp((app) => apps.push(app));
  return async () => {
    stop();
    if (testInfo.status === testInfo.expectedStatus) return;
    for (const [index, app] of apps.entries()) await attachLogs(app, testInfo, since, index > 0 ? ` ${index + 1}` : "");
  };
}

/** Saves what the app and its pages have printed, and its native events, from the time `since` on. */
async function attachLogs({ journal }: Context, testInfo: TestInfo, since: number, number: string): Promise<void> {
  const isNew = ({ time }: { time: number }) => time >= since;
  const seconds = (time: number) => ((time - since) / 1000).toFixed(3).padStart(8);
  const printed = journal.transcript.all().filter(isNew);
  const lines = printed.map(({ text, page }) => (page ? `[webview ${page.webviewId} ${page.type}] ${text}` : text));
  const events = journal.timeline.all().filter((entry) => isNew(entry) && entry.kind !== "console");
  const logs = [
    ["app log", journal.transcript, printed.map(({ time }, index) => `${seconds(time)}  ${lines[index]}`)],
    [
      "native events",
      journal.timeline,
      events.map(({ time, kind, text }) => `${seconds(time)}  ${kind.padEnd(12)} ${text}`),
    ],
  ] as const;
  for (const [kind, { dropped }, rows] of logs) {
    if (rows.length === 0) continue;
    const name = kind + number;
    const path = testInfo.outputPath(`${name.replaceAll(" ", "-")}.txt`);
    await writeFile(path, `${dropped ? `(${dropped} earlier entries were dropped.)\n` : ""}${rows.join("\n")}\n`);
    testInfo.attachments.push({ name, path, contentType: "text/plain" });
  }
  // A page's error must not be pushed out of sight by a main process that prints a lot.
  const errors = printed.flatMap(({ page }, index) => (page?.type === "error" ? index : [])).slice(-LAST_ERRORS);
  const last = lines.flatMap((line, index) =>
    index >= lines.length - LAST_LINES || errors.includes(index) ? line : [],
  );
  explain(testInfo, `The last lines of the app log${number}`, last);
}

/** Reporters print an error whole, and only the start of an attachment. Lines that the error has are left out. */
function explain({ errors: [error] }: TestInfo, heading: string, lines: string[]): void {
  const said = error?.message ?? error?.value;
  const rows = lines
    .map((line) => `  ${line.slice(0, LINE_WIDTH).replaceAll("\n", "\n  | ")}`)
    .filter((row) => !said?.includes(`\n${row}`));
  if (!error || said === undefined || rows.length === 0) return;
  const message = `${said.trimEnd()}\n\n${heading}:\n${rows.join("\n")}`;
  // Reporters take the message from the stack.
  const frames = /\n {4}at .*/s.exec(error.stack?.replace(said, "") ?? "")?.[0] ?? "";
  Object.assign(error, { message, stack: message + frames });
}

export function note({ annotations }: TestInfo, description: string): void {
  if (!annotations.some((known) => known.description === description)) annotations.push({ type: "note", description });
}

export function annotateNotes(app: App, testInfo: TestInfo): void {
  for (const description of app.notes()) note(testInfo, description);
}

/** One error for all that went wrong in apps, or none. */
export function combined(errors: Error[]): Error | undefined {
  if (errors.length < 2) return errors[0];
  const message = errors.map((error) => error.message).join("\n\n");
  return Object.assign(new Error(message), { stack: errors.map(({ stack }) => stack).join("\n\n") });
}
