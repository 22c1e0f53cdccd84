/** The names and folders of an app, as Electrobun's build makes them. */
import { copyFileSync, existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { replaceFile } from "../host/files.ts";
import { OS, type Project } from "./project.ts";
import { isOlder } from "./sdk.ts";

/** From the top of an app. */
export const [BIN, RESOURCES] =
  OS === "macos" ? [join("Contents", "MacOS"), join("Contents", "Resources")] : ["bin", "Resources"];

export function namesOf({ config, channel }: Project) {
  const plain = config.app?.name ?? "MyApp";
  const shown = channel === "stable" ? plain : `${plain}-${channel}`;
  const file = shown.replaceAll(" ", "");
  return { plain, shown, file, bundle: OS === "macos" ? `${shown}.app` : file };
}

/** What Hutch has told the core's updater since 2.0.7. */
const authorityOf = ({ sdk, config }: Project) =>
  !isOlder(sdk.version, "2.0.7") && { updateAuthority: config.release?.updateAuthority ?? "direct" };

/** The app's `version.json`. */
export function versionInfo(project: Project) {
  const { config, channel, sdk } = project;
  const { plain, shown, file } = namesOf(project);
  const isDevOf2 = sdk.generation === 2 && channel === "dev";
  return {
    version: config.app?.version ?? "0.1.0",
    hash: "dev",
    channel,
    baseUrl: (!isDevOf2 && config.release?.baseUrl) || "",
    name: isDevOf2 ? shown : file,
    displayName: sdk.generation === 2 && !isDevOf2 ? plain : undefined,
    identifier: config.app?.identifier ?? "com.example.myapp",
    managed: config.release?.managed,
    ...authorityOf(project),
  };
}

/** The app's `build.json`. */
function buildInfo(project: Project) {
  const { config, platform, channel, sdk, bunVersion, mainProcess } = project;
  const shared = {
    defaultRenderer: platform.defaultRenderer ?? "native",
    availableRenderers: platform.bundleCEF ? ["native", "cef"] : ["native"],
    runtime: config.runtime ?? {},
    chromiumFlags: Object.keys(platform.chromiumFlags ?? {}).length > 0 ? platform.chromiumFlags : undefined,
  };
  if (sdk.generation === 1) return { ...shared, bunVersion };
  return {
    ...{ ...shared, mainProcess, electrobunVersion: sdk.version, buildEnvironment: channel },
    runtimeVersions: mainProcess === "bun" ? { bun: bunVersion } : undefined,
    insights: config.insights,
    ...authorityOf(project),
  };
}

function infoPlist(project: Project): string {
  const { identifier, name, version } = versionInfo(project);
  const keys = Object.entries({ Executable: "launcher", Identifier: identifier, Name: name, Version: version });
  const escaped = (text: string) => text.replace(/[<&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const entries = keys.map(([key, text]) => `<key>CFBundle${key}</key><string>${escaped(text)}</string>`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0"><dict>\n${entries.join("\n")}\n</dict></plist>\n`;
}

/** Makes all of an app but its code and the native binaries, for build hooks to add to. */
export function layOut(project: Project, root: string): void {
  for (const folder of [BIN, join(RESOURCES, "app")]) mkdirSync(join(root, folder), { recursive: true });
  replaceFile(join(root, RESOURCES, "build.json"), JSON.stringify(buildInfo(project)));
  replaceFile(join(root, RESOURCES, "version.json"), JSON.stringify(versionInfo(project)));
  if (OS === "macos") replaceFile(join(root, "Contents", "Info.plist"), infoPlist(project));
  const icon = OS === "linux" && project.platform.icon && resolve(project.folder, project.platform.icon);
  if (icon && existsSync(icon))
    for (const path of ["appIcon.png", join("app", "icon.png")]) copyFileSync(icon, join(root, RESOURCES, path));
}
