import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, parse, relative, sep } from "node:path";
import { CONFIG_FILE, isProject } from "../../driver/build/project.ts";
import { upwards } from "../../driver/host/files.ts";
import { listOf, messageOf, SetupError } from "../../driver/utils/errors.ts";
import { readUserConfig, targetOf } from "../runner/user-config.ts";
import { fileStem } from "../script/save.ts";
import { installed, managerOf } from "./packages.ts";
import { testFolder } from "./test-folder.ts";
import { workflow } from "./workflow.ts";

const FIRST_SPEC = `import { expect, test } from "electrobun-driver/test";

// "app" is a fresh launch of your app, and "page" is its first window as a Playwright page.
test("the app opens a window that shows something", async ({ app, page }) => {
  await expect(page.locator("body *").filter({ visible: true }).first()).toBeVisible();
  expect(await app.browserWindow(page).state()).toMatchObject({ visible: true });

  // What a test can do next:
  // await app.menu.click("File > Save");
  // await expect(page).toMatchBaseline("first-window");
});
`;

/** The commands that the workflow calls, and their packages. */
const NEEDED = { "electrobun-driver": "electrobun-driver", playwright: "@playwright/test" };
const IGNORED = ["test-results", "playwright-report", "blob-report"];

function appsBelow(folder: string, depth: number): string[] {
  if (isProject(folder)) return [folder];
  if (depth === 0) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
    .flatMap(({ name }) => appsBelow(join(folder, name), depth - 1));
}

function requireProject(folder: string): void {
  if (isProject(folder)) return;
  const near = [...upwards(folder)].filter(isProject).slice(0, 1);
  try {
    near.push(...appsBelow(folder, 3));
  } catch {
    // A folder that cannot be read only costs the hint.
  }
  const hint = near.length > 0 ? `: ${listOf(near.map((app) => relative(folder, app)))}` : "";
  throw new SetupError(`${folder} has no ${CONFIG_FILE}. Run the command in your app's folder${hint}.`);
}

/** Writes a file that is not there yet, and says which it was. */
function create(file: string, text: string, what: string): void {
  const shown = relative(".", file);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: "wx" });
    console.log(`Wrote ${shown}: ${what}`);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code !== "EEXIST" || syscall !== "open") throw new SetupError(`Could not write ${shown}: ${messageOf(error)}`);
    console.log(`Kept ${shown}, which is already there`);
  }
}

function ignoreReports(folder: string, top: string): void {
  const files = [...new Set([folder, top])].map((place) => join(place, ".gitignore"));
  const rules = files.filter(existsSync).map((file) => readFileSync(file, "utf8"));
  const missing = IGNORED.filter((name) => !rules.some((text) => text.includes(name))).map((name) => `${name}/`);
  const [own] = files as [string];
  if (missing.length === 0) return;
  if (existsSync(own)) console.log(`Kept .gitignore. Add to it: ${missing.join(" ")}`);
  else create(own, `${missing.join("\n")}\n`, "keeps reports out of git");
}

export async function init(folder: string): Promise<void> {
  requireProject(folder);
  const user = await readUserConfig(folder);
  const manager = managerOf(folder);
  const top = [...upwards(folder)].find((above) => existsSync(join(above, ".git"))) ?? manager.root;
  const fromTop = (path: string) => relative(top, path).replaceAll(sep, "/");
  const electrobun = installed("electrobun", join(folder, CONFIG_FILE));
  const prepares = existsSync(join(folder, ".hutch")) || Boolean(electrobun?.version.startsWith("2."));
  const app = fromTop(folder);

  create(join(testFolder(user), "app.spec.ts"), FIRST_SPEC, "a first spec");
  create(
    join(top, ".github", "workflows", `${fileStem(`e2e ${app}`)}.yml`),
    workflow({ manager, app, root: fromTop(manager.root), prepares }),
    "runs the tests in two shards and merges their reports",
  );
  ignoreReports(folder, top);

  const driver = `${manager.exec} electrobun-driver`;
  // Bun does not link the command of a peer in a monorepo.
  const bins = [...upwards(folder)].map((above) => join(above, "node_modules", ".bin")).filter(existsSync);
  const commands = bins.flatMap((bin) => readdirSync(bin)).map((file) => parse(file).name);
  const missing = Object.entries(NEEDED).flatMap(([command, name]) => (commands.includes(command) ? [] : name));
  const next = [
    missing.length > 0 && [`${manager.add} ${missing.join(" ")}`, "the workflow needs this"],
    [`${driver} test`, "runs the tests"],
    targetOf(user) && [`${driver} convert`, "drafts a script for each interactive test of your suite"],
    [`${driver} doctor`, "says what is missing, if they do not start"],
  ].filter(Array.isArray) as [string, string][];
  const width = Math.max(...next.map(([command]) => command.length));
  console.log(`\nNext:\n${next.map(([command, why]) => `  ${command.padEnd(width)}  # ${why}`).join("\n")}`);
}
