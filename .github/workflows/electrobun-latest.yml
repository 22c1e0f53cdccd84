# Tells of a release of Electrobun that the driver has to catch up with. native.yml runs the same on the real library.
name: Latest Electrobun

on:
  schedule:
    - cron: "17 4 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  headless:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - name: Get the SDK of electrobun@latest
        run: |
          mkdir -p "$RUNNER_TEMP/sample"
          cd "$RUNNER_TEMP/sample"
          echo "export default {};" > electrobun.config.ts
          npm init -y
          npm install electrobun@latest
          npx electrobun prepare
          echo "ELECTROBUN_DEVKIT=$PWD/.hutch/devkit" >> "$GITHUB_ENV"
      - name: Run the playgrounds
        run: npm start
      - name: Run the hooks' tests
        if: ${{ !cancelled() }}
        run: npx playwright test -c tests tests/hooks
      - name: List what the driver lacks
        if: ${{ !cancelled() }}
        working-directory: playgrounds
        run: node ../bin/electrobun-driver.js doctor --upstream
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: results
          path: |
            test-results
            playgrounds/test-results
