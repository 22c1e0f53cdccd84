/** The names and folders of an app, as Electrobun's build makes them. */
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { replaceFile } from "../host/files.ts";
import { OS, type Project } from "./project.ts";

/** From the top of an app. */
export const [BIN, RESOURCES] =
  OS === "macos" ? [join("Contents", "MacOS"), join("Contents", "Resources")] : ["bin", "Resources"];

export function namesOf({ config, channel }: Project) {
  const plain = config.app?.name ?? "MyApp";
  const shown = channel === "stable" ? plain : `${plain}-${channel}`;
  const file = shown.replaceAll(" ", "");
  return { plain, shown, file, bundle: OS === "macos" ? `${shown}.app` : file };
}

/** The app's `version.json`. */
export function versionInfo(project: Project) {
  const { config, channel, sdk } = project;
  const { shown, file } = namesOf(project);
  return {
    version: config.app?.version ?? "0.1.0",
    hash: "dev",
    channel,
    baseUrl: config.release?.baseUrl ?? "",
    name: sdk.generation === 2 && channel === "dev" ? shown : file,
    identifier: config.app?.identifier ?? "com.example.myapp",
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
  const { config, platform, channel, sdk, bunVersion } = project;
  const build = {
    defaultRenderer: platform.defaultRenderer ?? "native",
    availableRenderers: platform.bundleCEF ? ["native", "cef"] : ["native"],
    runtime: config.runtime ?? {},
    ...(sdk.generation === 1
      ? { bunVersion }
      : {
          mainProcess: project.mainProcess,
          electrobunVersion: sdk.version,
          buildEnvironment: channel,
        }),
  };
  replaceFile(join(root, RESOURCES, "build.json"), JSON.stringify(build));
  replaceFile(join(root, RESOURCES, "version.json"), JSON.stringify(versionInfo(project)));
  if (OS === "macos") replaceFile(join(root, "Contents", "Info.plist"), infoPlist(project));
}
