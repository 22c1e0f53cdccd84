import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import { PNG } from "pngjs";
import { cli } from "../support/apps.ts";

export const isWebKit = (app) => app.info.picturesAs === "webkitgtk";

export const NO_FFMPEG = [
  !(() => {
    try {
      return execFileSync("ffmpeg", ["-version"]);
    } catch {
      return false;
    }
  })(),
  "This machine: reading a video back needs a full ffmpeg on PATH.",
] as const;

/** The last frame of a video, and the name of the strong colour at a point of it. */
export function lastFrame(file: string) {
  const all = execFileSync("ffmpeg", [
    "-v",
    "error",
    "-sseof",
    "-0.3",
    "-i",
    file,
    "-frames:v",
    "1",
    "-c:v",
    "png",
    "-f",
    "image2pipe",
    "-",
  ]);
  const { width, height, data } = PNG.sync.read(all);
  const colourAt = (x: number, y: number) => {
    const on = [0, 1, 2].map((part) => Number(data[(y * width + x) * 4 + part] > 127)).join("");
    return { "100": "red", "010": "green", "001": "blue", "111": "white", "000": "black" }[on] ?? on;
  };
  return { width, height, colourAt };
}

/** Runs a project's tests, and returns the last result of each by its title, with the names of its files. */
export async function results(project: string, ...flags: string[]) {
  const { output } = await cli(["test", "--workers=1", "--reporter=json", ...flags], { cwd: project });
  const specsIn = (suite) => [...(suite.specs ?? []), ...(suite.suites ?? []).flatMap(specsIn)];
  const report = JSON.parse(output.slice(output.indexOf("{"), output.lastIndexOf("}") + 1));
  return Object.fromEntries(
    specsIn(report).map(({ title, tests: [{ results, annotations }] }) => {
      const { status, errors, attachments } = results.at(-1);
      const files = (name: string) => attachments.filter((file) => file.name === name).map(({ path }) => path);
      return [
        title,
        {
          status,
          error: errors.map(({ message }) => message).join("\n"),
          files,
          notes: annotations.map((note) => note.description),
        },
      ];
    }),
  );
}

/** The text of a trace's events and network log, and how many frames its filmstrip has. */
export async function readTrace(file: string) {
  const { yauzl } = createRequire(import.meta.url)("playwright-core/lib/utilsBundle");
  const zip = await promisify(yauzl.open)(file, { autoClose: false });
  const entries = [];
  await once(
    zip.on("entry", (entry) => entries.push(entry)),
    "end",
  );
  const read = async (ending: string) => {
    const chosen = entries.filter(({ fileName }) => fileName.endsWith(ending));
    return (
      await Promise.all(chosen.map(async (entry) => text(await promisify(zip.openReadStream).call(zip, entry))))
    ).join("");
  };
  const trace = {
    events: await read(".trace"),
    network: await read(".network"),
    frames: entries.filter(({ fileName }) => fileName.endsWith(".jpeg")).length,
  };
  zip.close();
  return trace;
}
