# Runs the tests on each release of Playwright in the peer range, and on its next one.
name: Playwright

on:
  schedule:
    - cron: "23 4 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  releases:
    runs-on: ubuntu-24.04
    outputs:
      versions: ${{ steps.list.outputs.versions }}
    steps:
      - uses: actions/checkout@v4
      - id: list
        shell: bash
        run: |
          range=$(jq -r '.peerDependencies["playwright-core"]' package.json)
          versions=$(npm view "playwright-core@$range" version --json | jq -c '[., "next"] | flatten')
          echo "versions=$versions" >> "$GITHUB_OUTPUT"

  test:
    name: Playwright ${{ matrix.version }}
    needs: releases
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        version: ${{ fromJSON(needs.releases.outputs.versions) }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends xvfb openbox dbus xclip libnotify-bin ffmpeg
      - run: npm ci
      # The version in devDependencies is the one that the driver takes for tested, so the tests see no note.
      - run: npm install --save-dev --save-exact --force --ignore-scripts "@playwright/test@$VERSION" "playwright-core@$VERSION"
        env:
          VERSION: ${{ matrix.version }}
      - run: node ../bin/electrobun-driver.js doctor --upstream
        working-directory: playgrounds
      - if: ${{ !cancelled() }}
        run: npx playwright test -c tests
