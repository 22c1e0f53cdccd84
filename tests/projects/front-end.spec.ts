import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { frontEndCommand } from "../../dist/driver/build/front-end-command.js";
import { buildProject } from "../../dist/driver/build/index.js";
import { makeApp, scratch, writeFiles } from "../support/apps.ts";
import { test } from "./support.ts";

const withScripts = (scripts: object, more = {}) => JSON.stringify({ scripts, ...more });
const own = (scripts: object) => ({ "package.json": withScripts(scripts) });

function commandOf(files: Record<string, string>, copied = "dist", prepare = (_: string) => {}) {
  const folder = join(scratch("top"), "apps", "desktop");
  writeFiles(folder, { "package.json": "{}", ...files });
  prepare(folder);
  const sdk = { generation: "hutch.config.ts" in files ? 2 : 1 };
  return frontEndCommand({ folder, sdk, config: { build: { copy: { [copied]: "views/main" } } } }, "pnpm run");
}

const HUTCH = `export default { scripts: {
  css: ["hutch", "pm", "exec", "--", "tailwindcss", "-o", "dist/my app.css"],
  start: "hutch electrobun prepare && hutch run css && hutch gen.ts && hutch pm exec -- vite build && hutch electrobun dev",
} };`;

for (const [what, files, command, copied] of [
  [
    "what a script runs first",
    own({ start: "vite build -c ui/vite.config.ts && electrobun dev" }),
    "vite build -c ui/vite.config.ts",
  ],
  [
    "a script that it calls",
    own({ css: "tailwindcss -o dist/a.css", dev: "bun run css && electrobun dev --watch" }),
    "bun run css",
  ],
  [
    "scripts within scripts, without installs and checks",
    own({
      gen: "bun gen.ts",
      make: "bun install && tsc --noEmit && electrobun build",
      start: "npm run gen && bun make",
    }),
    "npm run gen",
  ],
  ["a pre script", own({ prestart: "node ui.js", start: "electrobun dev" }), "node ui.js"],
  ["a step in another folder", own({ start: "cd ui && vite build && cd .. && electrobun dev" }), "cd ui && vite build"],
  ["quoted text", own({ start: `node -e "a(); b && c" && electrobun dev` }), 'node -e "a(); b && c"'],
  [
    "the release's script, where dev starts a server",
    own({ dev: 'concurrently "vite" "electrobun dev"', "build:canary": "next build && electrobun build --env=canary" }),
    "next build",
  ],
  [
    "Hutch's scripts, without Hutch",
    { "hutch.config.ts": HUTCH },
    'tailwindcss -o "dist/my app.css" && bun gen.ts && vite build',
  ],
  ["a script that nothing calls", own({ "build:ui": "parcel build", dev: "electrobun dev" }), "pnpm run build:ui"],
  [
    "a script that names the file",
    own({ paint: "sass a.scss a.css", watch: "sass a.scss a.css --watch" }),
    "pnpm run paint",
    "a.css",
  ],
  [
    "a bundler file with no script",
    { "scripts/ui.ts": 'Bun.build({ entrypoints,\n outdir: "./dist" })' },
    "bun scripts/ui.ts",
  ],
  [
    "a sibling whose output is copied",
    { "../web/package.json": withScripts({ build: "vite build" }) },
    "(cd ../web && pnpm run build)",
    "../web/dist",
  ],
  [
    "the script at the top of the workspace",
    {
      "../../package.json": withScripts(
        { dev: "turbo run ui && cd apps/desktop && electrobun dev" },
        { workspaces: ["apps/*"] },
      ),
    },
    "(cd ../.. && turbo run ui)",
  ],
  [
    "nothing that only a release runs",
    own({ dev: "electrobun dev", "build:canary": "bun icons.ts && electrobun build" }),
    undefined,
    "package.json",
  ],
  ["a Vite config", { "vite.config.ts": "" }, "vite build"],
  [
    "nothing, for an app that Electrobun builds whole",
    own({ build: "electrobun build", start: "bun run build && bun run start" }),
    undefined,
  ],
] as const) {
  test(`the front-end command is ${what}`, async () => {
    expect(await commandOf(files, copied)).toBe(command);
  });
}

test("a linked library that is imported as built is built first", async () => {
  const files = {
    "package.json": withScripts({ start: "vite build && electrobun dev" }, { dependencies: { kit: "workspace:*" } }),
    "../kit/package.json": withScripts({ build: "tsc" }, { name: "kit", main: "dist/index.js" }),
  };
  const link = (folder: string) => {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(join(folder, "../kit"), join(folder, "node_modules/kit"), "junction");
  };
  expect(await commandOf(files, "dist", link)).toBe("(cd ../kit && pnpm run build) && vite build");
});

test("a run that leaves out the project's front-end command says so, unless it was told to", async () => {
  const folder = makeApp(own({ start: "node ui.js && electrobun dev" }));
  expect((await buildProject(folder)).notes).toEqual([expect.stringContaining('Set build: "node ui.js"')]);
  expect((await buildProject(folder, { build: false })).notes).toEqual([]);
});
