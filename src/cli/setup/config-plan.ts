/** Which Playwright config `init` writes, and where the first spec goes. */
import { existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { isInside } from "../../../driver/internal.ts";
import { testFolder } from "../../plan/test-folder.ts";
import { OWN_CONFIG, suiteProjects, TEST_MATCH, targetOf, type UserConfig, useOf } from "../../plan/user-config.ts";
import { sourcesBelow } from "./folders.ts";

export interface ConfigPlan {
  file: string;
  /** Absent where the project's own config is kept. */
  text?: string;
  says: string;
  spec: string;
  hasSuite: boolean;
}

function configText(testDir: string, settings: string[]): string {
  return `import type { PlaywrightTestConfig } from "@playwright/test";
import type { ElectrobunOptions } from "electrobun-driver/test";

export default {
  testDir: "${testDir}",
  // Name your specs *.e2e.ts, since "bun test" and Vitest take the other two for their own.
  testMatch: "${TEST_MATCH}",
  snapshotDir: "snapshots",
  fullyParallel: true,
  reporter: [["list"], ["html", { open: "never" }]],
  use: {
    trace: "retain-on-failure",
    electrobun: {
      ${settings.join("\n      ")}
    },
  },
} satisfies PlaywrightTestConfig<{ electrobun: ElectrobunOptions }>;
`;
}

const testFolders = ({ config, folder }: UserConfig) =>
  (config.projects ?? [{}]).map(({ testDir = config.testDir ?? "." }) => resolve(folder, testDir));

/** Whether a config is for tests in a browser, and not for the driver's. */
function isBrowserSuite(user: UserConfig): boolean {
  const { config, file } = user;
  if (!file || basename(file) === OWN_CONFIG) return false;
  if (suiteProjects(config).some((project) => useOf(config, project))) return false;
  const specs = testFolders(user).flatMap(sourcesBelow);
  const texts = specs.filter((path) => path !== file).map((path) => readFileSync(path, "utf8"));
  if (texts.some((text) => text.includes("electrobun-driver/test"))) return false;
  const uses = [config, ...(config.projects ?? [])].map(({ use }) => use ?? {});
  return (
    Boolean(config.webServer) ||
    uses.some((use) => ["baseURL", "browserName", "defaultBrowserType"].some((name) => name in use)) ||
    texts.some((text) => text.includes("@playwright/test"))
  );
}

export function planConfig(user: UserConfig, build: string | undefined): ConfigPlan {
  const { folder, file, config } = user;
  const settings = [
    ...(build ? ["// Makes the front end, when its inputs have changed.", `build: ${JSON.stringify(build)},`] : []),
    "// A page error, a missing file or the like fails the test.",
    'failOn: "all",',
  ];
  const hasSuite = Boolean(targetOf(user));
  const what = `${build ? 'has that command as "build", and ' : ""}makes every fault fail a test`;
  if (!file) {
    const text = configText("e2e", settings);
    return {
      file: join(folder, "playwright.config.ts"),
      text,
      says: what,
      spec: join(folder, "e2e", "app.e2e.ts"),
      hasSuite,
    };
  }
  if (isBrowserSuite(user)) {
    const isTheirs = (name: string) => testFolders(user).some((theirs) => isInside(theirs, join(folder, name)));
    const testDir = isTheirs("e2e") || existsSync(join(folder, "e2e")) ? "e2e-electrobun" : "e2e";
    const says = `${what}; ${basename(file)} stays with your browser suite`;
    const text = configText(testDir, settings);
    return { file: join(folder, OWN_CONFIG), text, says, spec: join(folder, testDir, "app.e2e.ts"), hasSuite };
  }
  const [project] = suiteProjects(config);
  const use = useOf(config, project);
  const lacks = [
    ...(build && use?.build === undefined ? [`build: ${JSON.stringify(build)}`] : []),
    ...(use?.failOn === undefined ? ['failOn: "all"'] : []),
  ];
  const says = [
    lacks.length > 0 && `Add to its use.electrobun: ${lacks.join(", ")}`,
    ![project?.use, config.use].some((each) => each && "trace" in each) && 'Add to its use: trace: "retain-on-failure"',
  ]
    .filter(Boolean)
    .join(". ");
  const spec = ["e2e", "spec"].map((ending) => join(testFolder(user), `app.${ending}.ts`));
  const takesE2e = /[.{(|,]e2e[\\.})|,]/.test(String(project?.testMatch ?? config.testMatch));
  return { file, says, spec: spec.find(existsSync) ?? (spec[takesE2e ? 0 : 1] as string), hasSuite };
}
