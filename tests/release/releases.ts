/** Releases of a small notes app. They are real where ELECTROBUN_RELEASE_COMMAND says how to build one. */
import { exec } from "node:child_process";
import { existsSync, readFileSync, unlinkSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { listen } from "../native/support.ts";
import { makeApp } from "../support/apps.ts";
import { packStandIn } from "./stand-in.ts";

/** Such as "npx --no electrobun build --env=stable". It runs in a project that has no packages installed. */
export const COMMAND = process.env.ELECTROBUN_RELEASE_COMMAND;

export interface Variant {
  version: string;
  /** Runs before the note is read. */
  first?: string;
  /** Where the note is kept. */
  folder?: string;
  view?: boolean;
  /** The release that a patch is made from. */
  after?: Variant;
  command?: string;
}

const main = ({ version, first = "", folder = "Utils.paths.userData" }: Variant) => `
import * as fs from "node:fs";
import { BrowserWindow, Updater, Utils } from "electrobun/bun";
fs.mkdirSync(Utils.paths.userData, { recursive: true });
fs.appendFileSync(Utils.paths.userData + "/starts.txt", "${version} ");
${first}
const file = ${folder} + "/note.txt";
globalThis.notes = {
  read: () => (fs.existsSync(file) ? fs.readFileSync(file, "utf8") : ""),
  write: (text) => fs.writeFileSync(file, text),
  starts: () => fs.readFileSync(Utils.paths.userData + "/starts.txt", "utf8").trim(),
};
await Updater.checkForUpdate();
new BrowserWindow({ title: "Notes ${version}", url: "views://main/index.html", frame: { x: 0, y: 0, width: 400, height: 300 } });`;

/** The app's real update host. A build fetches the last release from it, and no app under test may. */
export const host = { folder: "", asked: [] as string[] };
const port = await listen(
  createServer(({ url }, response) => {
    const file = join(host.folder, basename(url.replace(/\?.*/, "")));
    if (!host.folder) host.asked.push(url);
    if (host.folder && existsSync(file)) response.end(readFileSync(file));
    else response.writeHead(404).end();
  }),
);

async function build(variant: Variant): Promise<string> {
  const { version, view = true, after, command = COMMAND } = variant;
  const previous = after && (await release(after));
  const project = makeApp(
    { "src/bun/index.ts": main(variant), "src/main/index.html": `<h1>Notes ${version}</h1>` },
    {
      app: { name: "Notes", identifier: "dev.electrobun-driver.notes", version },
      release: { baseUrl: `http://127.0.0.1:${port}` },
      build: {
        bun: { entrypoint: "src/bun/index.ts" },
        linux: process.env.ELECTROBUN_RELEASE_RENDERER === "cef" ? { bundleCEF: true, defaultRenderer: "cef" } : {},
        ...(!view && { copy: {} }),
      },
    },
  );
  if (!command) return packStandIn(project, { version, view, baseUrl: `http://127.0.0.1:${port}` });
  unlinkSync(join(project, "node_modules"));
  host.folder = previous ?? project;
  await promisify(exec)(command, { cwd: project }).finally(() => (host.folder = ""));
  return join(project, "artifacts");
}

const built = new Map<string, Promise<string>>();

/** Its `artifacts/` folder. */
export function release(variant: Variant): Promise<string> {
  const key = JSON.stringify(variant);
  if (!built.has(key)) built.set(key, build(variant));
  return built.get(key);
}
