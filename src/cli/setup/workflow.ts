/** The GitHub workflows that `init` writes. */
import type { Manager } from "./managers.ts";

export interface WorkflowOptions {
  /** The app's, then those of packages with a lock file of their own. Their roots start at the top of the repository. */
  managers: [Manager, ...Manager[]];
  /** The app's folder, from the top of the repository. "" is the top. */
  app: string;
  /** Who puts the SDK of Electrobun 2.x in place: Hutch itself, or npm's `electrobun` package, which fetches Hutch. */
  preparedBy?: "hutch" | "package";
  /** The command that makes the front end. */
  build?: string;
}

const SET_UP_HUTCH = [
  "- if: runner.os != 'Windows'",
  "  run: |",
  "    curl -fsSL https://hutch.blackboard.sh/hutch/install.sh | sh -s -- --no-modify-path",
  '    echo "$HOME/.hutch/bin" >> "$GITHUB_PATH"',
];

const SET_UP_HUTCH_ON_WINDOWS = [
  "- if: runner.os == 'Windows'",
  "  shell: pwsh",
  "  run: |",
  "    & ([scriptblock]::Create((irm https://hutch.blackboard.sh/hutch/install.ps1)))",
  '    Add-Content $env:GITHUB_PATH "$HOME\\.hutch\\bin"',
];

const SET_UP: Record<Manager["name"], string[]> = {
  npm: [],
  hutch: SET_UP_HUTCH,
  bun: ["- uses: oven-sh/setup-bun@v2"],
  pnpm: ["- run: npm install --global pnpm@10"],
  yarn: ["- run: corepack enable"],
};

/** A JSON string is also a YAML string. */
const yaml = (text: string) => (/^[a-z][\w./ -]*\w$/i.test(text) ? text : JSON.stringify(text));
const quoted = (path: string) => (/^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`);
const steps = (...lines: string[][]) => lines.flat().join("\n      ");

/** A step with these lines of script. `keys` come before it. */
function run(script: string | string[], folder: string, ...keys: string[]): string[] {
  const body = typeof script === "string" ? [`run: ${script}`] : ["run: |", ...script.map((line) => `  ${line}`)];
  const lines = [...keys, ...body, ...(folder ? [`working-directory: ${yaml(folder)}`] : [])];
  return lines.map((line, index) => `${index === 0 ? "-" : " "} ${line}`);
}

function partsOf({ managers, app, preparedBy }: WorkflowOptions, onWindows = false) {
  const { exec } = managers[0];
  const tools = new Set([...managers.map(({ name }) => SET_UP[name]), preparedBy === "hutch" ? SET_UP_HUTCH : []]);
  if (onWindows && tools.has(SET_UP_HUTCH)) tools.add(SET_UP_HUTCH_ON_WINDOWS);
  const electrobun = `${preparedBy === "hutch" ? "hutch" : exec} electrobun`;
  return {
    exec,
    electrobun,
    inApp: (name: string) => yaml(app ? `${app}/${name}` : name),
    title: (what: string) => yaml(app ? `${what} of ${app}` : what),
    prepare: preparedBy ? run(`${electrobun} prepare`, app) : [],
    install: [
      "- uses: actions/checkout@v4",
      "- uses: actions/setup-node@v4",
      "  with:",
      "    node-version: 22",
      ...[...tools].flat(),
      ...managers.flatMap(({ install, root }) => run(install, root)),
    ],
  };
}

const COMMIT_BASELINES = [
  "git add -- '*linux-chromium/*'",
  "git diff --cached --quiet && exit",
  "git config user.name 'github-actions[bot]'",
  "git config user.email '41898282+github-actions[bot]@users.noreply.github.com'",
  "git commit -m 'Update the Linux baselines'",
  "git push",
];

export function workflow(options: WorkflowOptions): string {
  const { app } = options;
  const { exec, inApp, title, install, prepare } = partsOf(options);
  const shard = `\${{ matrix.shard }}`;
  const test = (flags: string) => run(`${exec} electrobun-driver test --runtime headless --forbid-only ${flags}`, app);
  const merge = run(`${exec} playwright merge-reports --reporter=html,electrobun-driver/reporter blob-report`, app);
  return `name: ${title("End-to-end tests")}

on:
  pull_request:
  push:
    branches: [main, master]
  # Runs only the job "baselines".
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    if: github.event_name != 'workflow_dispatch'
    # A fixed image keeps the fonts, and so the baselines, the same.
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      ${steps(install, prepare, test(`--reporter=dot,blob --shard=${shard}/\${{ strategy.job-total }}`))}
      - uses: actions/upload-artifact@v4
        if: \${{ !cancelled() }}
        with:
          name: blob-report-${shard}
          path: ${inApp("blob-report")}
          retention-days: 1
      # For "electrobun-driver snapshots review".
      - uses: actions/upload-artifact@v4
        if: \${{ failure() }}
        with:
          name: test-results-${shard}
          path: ${inApp("test-results")}

  report:
    needs: test
    if: \${{ !cancelled() && needs.test.result != 'skipped' }}
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    steps:
      ${steps(install)}
      - uses: actions/download-artifact@v4
        with:
          pattern: blob-report-*
          merge-multiple: true
          path: ${inApp("blob-report")}
      ${steps(merge)}
      - uses: actions/upload-artifact@v4
        with:
          name: report
          path: ${inApp("playwright-report")}

  # For people who do not work on Linux: commits the Linux baselines to the branch that it is started on.
  baselines:
    if: github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    permissions:
      contents: write
    steps:
      ${steps(install, prepare, test("--update-snapshots=changed"), run(COMMIT_BASELINES, app))}
`;
}

const ON_LINUX = "if: runner.os == 'Linux'";
const LIBRARIES = [
  "sudo apt-get update",
  "sudo apt-get install -y xvfb openbox dbus libwebkit2gtk-4.1-0 libayatana-appindicator3-1 libnss3",
];
const FETCH_LAST_RELEASE = [
  "last=$(gh release list --exclude-drafts --exclude-pre-releases --json tagName \\",
  "  --jq 'map(.tagName | select(. != env.GITHUB_REF_NAME))[0] // \"\"')",
  'if [ -z "$last" ]; then echo "::warning::There is no earlier release, so no update is tested."; exit; fi',
  `gh release download "$last" --pattern '*linux-x64-*Setup.tar.gz' --dir "$RUNNER_TEMP/last-release"`,
  'echo "LAST_RELEASE=$RUNNER_TEMP/last-release" >> "$GITHUB_ENV"',
];

/** `folder` is where a release build leaves its files. */
export function releaseWorkflow(options: WorkflowOptions, folder: string): string {
  const { app, build } = options;
  const { exec, electrobun, inApp, title, install, prepare } = partsOf(options, true);
  const artifacts = quoted(folder);
  const test = (path: string) => [`${exec} electrobun-driver test --app ${path} --forbid-only --first-baselines`];
  return `name: ${title("Release tests")}

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  release:
    runs-on: \${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
    defaults:
      run:
        shell: bash
    steps:
      ${steps(install, run(LIBRARIES, "", ON_LINUX), prepare)}
      ${steps(run([...(build ? [build] : []), `${electrobun} build --env=stable`], app))}
      # The update spec starts from this installer. If your releases are not on GitHub, fetch it from where they are.
      ${steps(run(FETCH_LAST_RELEASE, "", ON_LINUX, "env:", `  GH_TOKEN: \${{ github.token }}`))}
      ${steps(run(test(artifacts), app, ON_LINUX))}
      # Elsewhere an installer cannot be kept in a private home, so the app that it would install runs from its archive.
      ${steps(run(test(`${artifacts}/*.tar.zst --workers=1`), app, "if: runner.os != 'Linux'"))}
      - uses: actions/upload-artifact@v4
        if: \${{ failure() }}
        with:
          name: test-results-\${{ matrix.os }}
          path: ${inApp("test-results")}
`;
}
