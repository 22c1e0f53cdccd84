/** `doctor`'s checks of what the driver itself runs on. */
import type { Findings } from "./findings.ts";
import { managerOf } from "./managers.ts";
import { installed, requirePlaywright } from "./packages.ts";

function checkNode(findings: Findings): void {
  const { node, bun } = process.versions;
  if (bun) findings.note("Node", `This is Bun ${bun}. If a run misbehaves, install Node and leave out --bun.`);
  else if ("require_module" in process.features && process.features.require_module) findings.ok("Node", node);
  else {
    findings.note(
      "Node",
      `${node} loads the driver only into ES modules. Use Node 20.19, 22.12 or newer, or put { "type": "module" } in ` +
        "a package.json beside the specs.",
    );
  }
}

/** Returns whether Playwright can be loaded. With `upstream`, it lists each part that the driver needs of it. */
export async function checkTools(findings: Findings, upstream = false): Promise<boolean> {
  checkNode(findings);
  const found = await findings.attempt("Playwright", requirePlaywright);
  if (!found) return false;
  const { runner, core } = found;
  const runnersCore = installed("playwright-core", installed("playwright", runner.file)?.file ?? runner.file);
  if (runnersCore?.file === core.file) findings.ok("Playwright", runner.version);
  else {
    findings.note(
      "Playwright",
      `@playwright/test ${runner.version} and the driver use two copies of playwright-core, so reports and traces ` +
        `miss the pages' steps. Run "${managerOf(process.cwd()).add} playwright-core@${runner.version}".`,
    );
  }
  await (await import("./playwright.ts")).checkContract(findings, upstream);
  return true;
}
