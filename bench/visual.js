import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { compareImages } from "electrobun-driver";
import { PNG } from "pngjs";
import { Picture } from "../dist/driver/image/picture.js";
import { race } from "./support/race.js";

const ODIFF_PIXELS_DIFFER = 22;
const { resolve } = createRequire(import.meta.url);
const playwright = resolve("@playwright/test/cli");
const odiff = join(dirname(resolve("odiff-bin")), "bin", "odiff.exe");
const run = promisify(execFile);

export default async function visual() {
  const folder = mkdtempSync(join(tmpdir(), "bench-visual-"));
  try {
    // toHaveScreenshot exists only inside Playwright's runner.
    const config = fileURLToPath(new URL("visual/playwright.config.js", import.meta.url));
    await run(process.execPath, [playwright, "test", "-c", config], { env: { ...process.env, BENCH_FOLDER: folder } });
    const assertion = JSON.parse(readFileSync(join(folder, "times.json"), "utf8"));
    return [
      { work: "a passing toMatchBaseline", peer: "toHaveScreenshot", ...assertion, target: 0.5 },
      ...(await comparisons(folder)),
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** From two files, which the spec took of the app, to the verdict. */
async function comparisons(folder) {
  const [before, after, diff] = ["before.png", "after.png", "diff.png"].map((name) => join(folder, name));
  const ours = async () => {
    const result = await compareImages(readFileSync(before), readFileSync(after));
    if (result.pass) throw new Error("compareImages found no difference.");
    return result;
  };
  // odiff's own wrapper always asks for a diff picture.
  const theirs = async (...output) => {
    const { code } = await run(odiff, [before, after, ...output, "--threshold=0.02", "--antialiasing"]).catch(
      (error) => error,
    );
    if (code !== ODIFF_PIXELS_DIFFER) throw new Error(`odiff found no difference: it ended with ${code ?? 0}.`);
  };
  const row = { peer: "odiff", target: 1 };
  // This is why the driver has a reader and a writer of its own for the kind of PNG that browsers write.
  const png = readFileSync(before);
  const read = () => Picture.fromPng(png, "It").pixels();
  const pixels = await read();
  const write = () => new Picture(pixels, async () => pixels).png();
  const pngjs = { peer: "pngjs", target: 1 };
  return [
    { work: "read a 1920×1080 PNG", ...pngjs, ...(await race(read, () => PNG.sync.read(png))) },
    { work: "write it", ...pngjs, ...(await race(write, () => PNG.sync.write(pixels))) },
    { work: "compare two 1920×1080 PNGs", ...row, ...(await race(ours, () => theirs())) },
    {
      work: "the same, and write the diff picture",
      ...row,
      ...(await race(
        async () => writeFileSync(diff, (await ours()).diff),
        () => theirs(diff),
      )),
    },
  ];
}
