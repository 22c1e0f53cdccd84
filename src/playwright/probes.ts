/** A script that probes the parts of contract.ts, by running probe-tests.ts as `electrobun-driver test` would. */
import { deepEqual } from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { hasReported, messageOf, probe, replaceFile, report } from "../../driver/internal.ts";
import { exportOfConfig, locateConfig } from "./config.ts";
import { requireInternal } from "./contract.ts";
import { runPlaywrightHere } from "./runner.ts";

const config = { retries: 1, timeout: 0, reporter: "dot", build: { external: ["**"] } };
const [configDir, file] = [resolve("tests"), resolve("config", "playwright.config.mjs")];
replaceFile(file, `export default ${JSON.stringify(config)};`);
replaceFile(resolve(configDir, "playwright.config.mjs"), `export default ${JSON.stringify(config)};`);
replaceFile(resolve(configDir, "a.spec.mjs"), `import ${JSON.stringify(new URL("probe-tests.js", import.meta.url))};`);

await probe("config", async () => {
  deepEqual(await exportOfConfig(locateConfig("config").resolvedConfigFile ?? "", ["**"]), config);
});

let [parsed, why] = [false, "The tests in the config's folder did not run."];
process.on("exit", () => {
  const holds = parsed && hasReported("place");
  report("runner", holds ? { holds } : { holds, why });
  const plainly = [requireInternal.resolve("@playwright/test/cli"), "test", "--config", configDir];
  if (!hasReported("place")) spawnSync(process.execPath, plainly, { stdio: "ignore" });
  process.exitCode = 0;
});
try {
  const location = { resolvedConfigFile: file, configDir };
  runPlaywrightHere(["--config", "config"], { location, reporters: [], onParsed: () => (parsed = true) });
} catch (error) {
  why = messageOf(error);
}
