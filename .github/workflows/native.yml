name: Native

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "43 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  native:
    name: ${{ matrix.os }}, Electrobun ${{ matrix.electrobun }}, ${{ matrix.renderer }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
        electrobun: [1.18.1, 2.0.1, latest]
        renderer: [cef, native]
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - name: Install the display and Electrobun's system libraries
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb openbox dbus imagemagick xclip libnotify-bin \
            libwebkit2gtk-4.1-0 libayatana-appindicator3-1 libnss3
      - run: npm ci
      - name: Build an app with Electrobun 2.x
        if: matrix.electrobun != '1.18.1'
        env:
          VERSION: ${{ matrix.electrobun }}
          RENDERER: ${{ matrix.renderer }}
        run: |
          mkdir -p "$RUNNER_TEMP/sample/src/bun"
          cd "$RUNNER_TEMP/sample"
          cat > electrobun.config.ts <<END
          const platform = { bundleCEF: "$RENDERER" === "cef", defaultRenderer: "$RENDERER" };
          export default {
            app: { name: "sample", identifier: "dev.electrobun-driver.sample", version: "1.0.0" },
            build: { mainProcess: "bun", bun: { entrypoint: "src/bun/index.ts" }, mac: platform, win: platform, linux: platform },
          };
          END
          cat > src/bun/index.ts <<END
          import { BrowserWindow } from "electrobun/main";
          new BrowserWindow({ url: null, html: "<h1>Sample</h1>" });
          END
          npm init -y
          npm install "electrobun@$VERSION"
          npx electrobun build
          echo "ELECTROBUN_DEVKIT=$RUNNER_TEMP/sample/.hutch/devkit" >> "$GITHUB_ENV"
          echo "ELECTROBUN_BUNDLE=$RUNNER_TEMP/sample/$(echo build/dev-*)" >> "$GITHUB_ENV"
      # macOS and Windows have one screen, on which apps take the focus from each other.
      - run: npm run test:native -- --renderer=${{ matrix.renderer }} --workers=${{ runner.os == 'Linux' && 2 || 1 }}
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: results-${{ matrix.os }}-${{ matrix.electrobun }}-${{ matrix.renderer }}
          path: |
            test-results
            playgrounds/test-results
