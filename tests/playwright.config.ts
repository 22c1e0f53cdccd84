import { defineConfig } from "electrobun-driver/test";

export default defineConfig({
  testMatch: "*.spec.ts",
  grepInvert: process.env.ELECTROBUN_RUNTIME === "native" ? undefined : /@stress/,
  outputDir: "../test-results",
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  workers: "100%",
  timeout: 120_000,
  expect: { timeout: 10_000 },
  reporter: [["list"], ["./support/skips.ts"]],
});
