/**
 * Collects an app's counts of coverage in the run's folder: `maps/` says what each file's counters stand for, and each
 * line of a file in `counts/` has the name of a map and counts for it.
 */
import { randomUUID } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../core/context.ts";
import { quietly } from "../playwright/quietly.ts";
import { COVERAGE_MAPS, COVERAGE_VARIABLE, type Counts, LAST_COUNTS, TAKE_COUNTS } from "../protocol/coverage.ts";

/** A page that is stuck, or shows a dialog, must not keep its window from closing. */
const PAGE_MS = 3000;

const NOT_COUNTED = "Coverage leaves out an app that the driver has not built. Launch its project folder.";

/** Returns the function that takes all counts so far. */
export function collectCoverage(context: Context): () => Promise<void> {
  const folder = process.env[COVERAGE_VARIABLE];
  const { channel, scene, life, journal, info } = context;
  if (folder && !info.hasAgent) journal.notes.add(NOT_COUNTED);
  if (!folder || !info.hasAgent) return async () => {};
  const id = randomUUID();
  const names = new Map<string, string>();
  for (const name of ["maps", "counts"]) mkdirSync(join(folder, name), { recursive: true });
  context.forAgent.coverage = true;

  const store = (json: string) => {
    const lines = Object.entries(JSON.parse(json) as Counts).flatMap(([path, counts]) =>
      names.has(path) ? `${JSON.stringify([names.get(path), counts])}\n` : [],
    );
    appendFileSync(join(folder, "counts", id), lines.join(""));
  };
  const fromPages = () => {
    const read = scene.shown().map(({ shown: { page } }) => {
      const frames = page.frames().map((frame) => quietly(page, () => frame.evaluate<string>(TAKE_COUNTS)).then(store));
      const lost = () => journal.notes.add(`Coverage lacks the last counts of ${page.url()}, which did not answer.`);
      return life.within("", Promise.allSettled(frames), { timeout: PAGE_MS }).catch(lost);
    });
    return Promise.all(read);
  };

  channel.on({
    installed({ resources }) {
      const maps = join(resources, "app", COVERAGE_MAPS);
      if (!existsSync(maps)) return void journal.notes.add(NOT_COUNTED);
      for (const name of readdirSync(maps)) {
        const json = readFileSync(join(maps, name), "utf8");
        names.set(JSON.parse(json).path, name);
        // Other workers write the same file.
        writeFileSync(join(folder, id), json);
        renameSync(join(folder, id), join(folder, "maps", name));
      }
    },
  });
  channel.answer({
    async counts(json) {
      store(json);
      await fromPages();
    },
  });
  scene.onShown.push(({ shown: { page } }) =>
    page.on("console", (message) => {
      if (message.text().startsWith(LAST_COUNTS)) store(message.text().slice(LAST_COUNTS.length));
    }),
  );
  return async () => {
    const fromMain = context.stopped ? undefined : life.within("", channel.request("takeCounts"), { timeout: PAGE_MS });
    await Promise.allSettled([fromMain?.then(store), fromPages()]);
  };
}
