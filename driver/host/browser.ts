/** Finds the Chromium that the `headless` runtime draws with. */
import { createReadStream, createWriteStream, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createBrotliDecompress } from "node:zlib";
import { chromium } from "playwright-core";
import { extract } from "tar";
import { messageOf, SetupError } from "../utils/errors.ts";
import { cachePath, makeOnce } from "./cache.ts";
import { isProgram, progress, run, which } from "./command.ts";
import { readJson } from "./files.ts";
import { downloadPrograms } from "./npm.ts";

export interface BrowserProgram {
  path: string;
  source: "setting" | "pinned" | "installed";
  env: Record<string, string>;
}

/** A headless shell of the Chromium that Electrobun's CEF is built on. The package has one for Linux x64 alone. */
const PINNED = { name: "@sparticuz/chromium", version: "147.0.0" };

/** Takes the shell from the package where that is installed, and downloads it otherwise. */
async function fetchShell(folder: string): Promise<void> {
  const copies = (createRequire(import.meta.url).resolve.paths(PINNED.name) ?? []).map((path) =>
    join(path, PINNED.name),
  );
  const isPinned = (path: string) =>
    existsSync(join(path, "bin")) && readJson<typeof PINNED>(join(path, "package.json")).version === PINNED.version;
  const copy = copies.find(isPinned);
  if (copy) return unpack(join(copy, "bin"), folder);
  progress("downloading Chromium, once");
  const archives = join(folder, "archives");
  mkdirSync(archives);
  await downloadPrograms(`${PINNED.name}@${PINNED.version}`, archives).catch((error) => {
    throw new SetupError(
      `Could not download Chromium. Add ${PINNED.name}@${PINNED.version} to the project, or name a browser in ` +
        `ELECTROBUN_DRIVER_BROWSER.\n${messageOf(error)}`,
    );
  });
  await unpack(archives, folder);
  rmSync(archives, { recursive: true });
}

async function unpack(archives: string, folder: string): Promise<void> {
  progress("unpacking Chromium, once");
  const read = (name: string) => createReadStream(join(archives, name)).pipe(createBrotliDecompress());
  const untar = (name: string, cwd: string) => {
    mkdirSync(cwd, { recursive: true });
    return pipeline(read(name), extract({ cwd }));
  };
  await Promise.all([
    pipeline(read("chromium.br"), createWriteStream(join(folder, "chromium"), { mode: 0o755 })),
    untar("swiftshader.tar.br", folder),
    untar("al2023.tar.br", folder),
    untar("fonts.tar.br", join(folder, "fonts")),
  ]);
  // The system's fonts come first. The package's own keep text from vanishing on a machine that has none.
  const fonts = `<include ignore_missing="yes">/etc/fonts/fonts.conf</include><dir prefix="relative">fonts</dir>`;
  writeFileSync(
    join(folder, "fonts.conf"),
    `<fontconfig>${fonts}<cachedir prefix="xdg">fontconfig</cachedir></fontconfig>`,
  );
  // The package's copies of NSS and expat are used only where the system lacks its own.
  const starts = await run("Chromium", join(folder, "chromium"), ["--version"]).catch(() => undefined);
  if (starts === undefined) writeFileSync(join(folder, "use-own-libraries"), "");
}

async function pinned(): Promise<BrowserProgram> {
  const folder = await makeOnce(cachePath("chromium", PINNED.version), fetchShell);
  const env: Record<string, string> = { FONTCONFIG_FILE: join(folder, "fonts.conf") };
  if (existsSync(join(folder, "use-own-libraries"))) env.LD_LIBRARY_PATH = join(folder, "lib");
  return { path: join(folder, "chromium"), source: "pinned", env };
}

function installed(): string | undefined {
  const { PROGRAMFILES, LOCALAPPDATA } = process.env;
  const windowsRoots = [PROGRAMFILES, process.env["PROGRAMFILES(X86)"], LOCALAPPDATA].flatMap((root) => root ?? []);
  const windowsPaths = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];
  return [
    ...["google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "microsoft-edge"].map(which),
    ...["Google Chrome", "Chromium", "Microsoft Edge"].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    ),
    ...windowsPaths.flatMap((path) => windowsRoots.map((root) => join(root, path))),
    chromium.executablePath(),
  ].find((path) => path && isProgram(path));
}

/** In order: the `browser` option or ELECTROBUN_DRIVER_BROWSER, the pinned headless shell, an installed browser. */
export async function findBrowser(
  setting = process.env.ELECTROBUN_DRIVER_BROWSER,
  headed = false,
): Promise<BrowserProgram> {
  const install = 'Install Chrome, Chromium or Edge, or run "npx --no playwright install chromium".';
  if (setting) {
    const path = isProgram(setting) ? setting : which(setting);
    if (path) return { path, source: "setting", env: {} };
    throw new SetupError(`The browser is set to ${setting}, which is not a program. ${install}`);
  }
  // The pinned shell has no windows.
  if (!headed && process.platform === "linux" && process.arch === "x64") return pinned();
  const path = installed();
  if (path) return { path, source: "installed", env: {} };
  throw new SetupError(`The headless runtime found no browser. ${install}`);
}
