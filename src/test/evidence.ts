import type { TestInfo } from "@playwright/test";
import type { App, TimelineEntry } from "../../driver/index.ts";
import { withoutSteps } from "../../driver/internal.ts";

const PICTURE_MS = 2000;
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

/** Attaches what the app printed and its native events, from the time `since` on. */
export async function attachLogs(app: App, testInfo: TestInfo, since = 0): Promise<void> {
  const entries = app.timeline().filter(({ time }) => time >= since);
  const start = entries[0]?.time ?? 0;
  const row = ({ time, kind, text }: TimelineEntry) =>
    `${((time - start) / 1000).toFixed(3).padStart(8)}  ${kind.padEnd(12)} ${text}`;
  const logs = {
    "app log": entries.flatMap(({ kind, text }) => (kind === "console" ? text : [])),
    "native events": entries.filter(({ kind }) => kind !== "console").map(row),
  };
  for (const [name, lines] of Object.entries(logs)) {
    if (lines.length > 0) await testInfo.attach(name, { body: lines.join("\n"), contentType: "text/plain" });
  }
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
