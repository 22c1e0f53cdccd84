// Makes a fresh clone ready: installs the packages if the lock file has changed, and compiles.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

try {
  const installed = changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json");
  // Installing compiles too, through the `prepare` script.
  execSync(installed ? "npm run --silent build" : "npm ci --include=dev --no-audit --no-fund", { stdio: "inherit" });
} catch {
  process.exit(2);
}
