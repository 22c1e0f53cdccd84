import { defineConfig } from "@playwright/test";

// The command that the test runs gives each script its own time limit.
export default defineConfig({ outputDir: "test-results", reporter: "list", timeout: 30 * 60_000 });
