import { join } from "node:path";
import { run } from "../../host/command.ts";
import { SetupError } from "../../utils/errors.ts";
import type { Bundle } from "./bundle.ts";

/** Debian's and Ubuntu's packages for what Electrobun's library and CEF link to. */
const PACKAGES: Record<string, string> = {
  "libwebkit2gtk-4.1": "libwebkit2gtk-4.1-0",
  "libjavascriptcoregtk-4.1": "libwebkit2gtk-4.1-0",
  "libsoup-3.0": "libwebkit2gtk-4.1-0",
  "libgtk-3": "libgtk-3-0",
  "libgdk-3": "libgtk-3-0",
  "libayatana-appindicator3": "libayatana-appindicator3-1",
  libnss3: "libnss3",
  libnssutil3: "libnss3",
  libsmime3: "libnss3",
  libnspr4: "libnspr4",
  libasound: "libasound2",
  libcups: "libcups2",
  libgbm: "libgbm1",
};

const complete = new Set<string>();

/** Names all the system libraries that a Linux bundle lacks. The app itself would name the first, amid its output. */
export async function checkLibraries({ root, os, bin, wrapper }: Bundle, env: NodeJS.ProcessEnv): Promise<void> {
  const LD_LIBRARY_PATH = [join(root, bin), join(root, bin, "cef"), env.LD_LIBRARY_PATH ?? []].flat().join(":");
  if (os !== "linux" || complete.has(LD_LIBRARY_PATH)) return;
  // Where ldd is missing or fails, the launch goes on and shows the loader's own error.
  const report = await run("ldd", "ldd", [join(root, wrapper)], {
    env: { ...process.env, LD_LIBRARY_PATH, LC_ALL: "C" },
  }).catch(() => "");
  const missing = [...new Set(report.match(/\S+(?= => not found)/g))];
  if (missing.length === 0) return void complete.add(LD_LIBRARY_PATH);
  const packages = [...new Set(missing.flatMap((file) => PACKAGES[file.replace(/\.so.*/, "")] ?? []))].join(" ");
  const fix = packages
    ? `On Debian or Ubuntu: "sudo apt-get install ${packages}".`
    : "Install the packages that have them.";
  throw new SetupError(`${root} needs system libraries that this machine lacks: ${missing.join(", ")}. ${fix}`);
}
