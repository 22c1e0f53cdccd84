/** The GitHub workflow that `init` writes. */
import type { Manager } from "./managers.ts";

export interface WorkflowOptions {
  /** The app's, then those of packages with a lock file of their own. Their roots start at the top of the repository. */
  managers: [Manager, ...Manager[]];
  /** The app's folder, from the top of the repository. "" is the top. */
  app: string;
  /** Who puts the SDK of Electrobun 2.x in place: Hutch itself, or npm's `electrobun` package, which fetches Hutch. */
  preparedBy?: "hutch" | "package";
}

const SET_UP_HUTCH = [
  "- run: |",
  "    curl -fsSL https://hutch.blackboard.sh/hutch/install.sh | sh -s -- --no-modify-path",
  '    echo "$HOME/.hutch/bin" >> "$GITHUB_PATH"',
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
const steps = (lines: string[]) => lines.join("\n      ");

export function workflow({ managers, app, preparedBy }: WorkflowOptions): string {
  const [manager] = managers;
  const run = (command: string, folder: string) => [
    `- run: ${command}`,
    ...(folder ? [`  working-directory: ${yaml(folder)}`] : []),
  ];
  const inApp = (name: string) => yaml(app ? `${app}/${name}` : name);
  const install = [
    "- uses: actions/checkout@v4",
    "- uses: actions/setup-node@v4",
    "  with:",
    "    node-version: 22",
    ...[...new Set([...managers.map(({ name }) => SET_UP[name]), preparedBy === "hutch" ? SET_UP_HUTCH : []])].flat(),
    ...managers.flatMap(({ install, root }) => run(install, root)),
  ];
  const shard = `\${{ matrix.shard }}`;
  const test = [
    ...(preparedBy ? run(`${preparedBy === "hutch" ? "hutch" : manager.exec} electrobun prepare`, app) : []),
    ...run(
      `${manager.exec} electrobun-driver test --runtime headless --forbid-only --reporter=dot,blob --shard=${shard}/\${{ strategy.job-total }}`,
      app,
    ),
  ];
  const merge = run(
    `${manager.exec} playwright merge-reports --reporter=html,electrobun-driver/reporter blob-report`,
    app,
  );
  return `name: ${yaml(app ? `End-to-end tests of ${app}` : "End-to-end tests")}

on:
  pull_request:
  push:
    branches: [main, master]

permissions:
  contents: read

jobs:
  test:
    # A fixed image keeps the fonts, and so the baselines, the same.
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      ${steps([...install, ...test])}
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
    if: \${{ !cancelled() }}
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
`;
}
