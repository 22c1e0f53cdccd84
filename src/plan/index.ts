/** What the `test` command has decided, as Playwright's runner and its workers learn it. */
import { renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { FullConfig } from "@playwright/test";
import { readJson } from "../../driver/internal.ts";
import type { Catalog } from "../suite/catalog/index.ts";
import type { Selection } from "../suite/catalog/lookup.ts";
import type { DebugPlan } from "./link.ts";

export interface RunSettings extends Selection {
  /** Whether an interactive test with no script fails. */
  strict?: boolean;
  /** Whether each automated test gets a fresh app. */
  isolate?: boolean;
  /** Whether baselines are written on a platform that has none. */
  firstBaselines?: boolean;
  /** Where a person answers, in a run by hand: the socket of the command's terminal. */
  terminal?: string;
  /** Whether another run of this command has started the config's `webServer`. */
  serversRun?: boolean;
  debug?: DebugPlan;
}

export interface Plan extends RunSettings {
  /** The folder of the user's config, or the current one if there is none. */
  folder: string;
  configFile?: string;
  catalog?: Catalog;
  /** Whether the number of workers is left to this command. */
  moreWorkers?: boolean;
  /** Whether Playwright's arguments, or a project that is off by default, narrow the run. */
  filtered?: boolean;
  /** The ids of the tests that have scripts, once the test files are loaded. */
  scripted?: string[];
}

export const PLAN_VARIABLE = "ELECTROBUN_DRIVER_PLAN";
export const WRAPPER_CONFIG = fileURLToPath(new URL("../runner/config.js", import.meta.url));

let plan: Plan | undefined;

/** Undefined under plain `playwright test`. */
export function currentPlan(): Plan | undefined {
  const file = process.env[PLAN_VARIABLE];
  plan ??= file ? readJson<Plan>(file) : undefined;
  return plan;
}

/** For a worker that has started before the plan was whole. */
export function forgetPlan(): void {
  plan = undefined;
}

export function writePlan(next: Plan): void {
  plan = next;
  // In one step, because a worker may be reading it.
  const file = process.env[PLAN_VARIABLE] as string;
  writeFileSync(`${file}.next`, JSON.stringify(next));
  renameSync(`${file}.next`, file);
}

/** The folder that a config's relative paths start from. Under the command, `configFile` is not the user's. */
export function configFolder({ configFile, rootDir }: Pick<FullConfig, "configFile" | "rootDir">): string {
  if (configFile === WRAPPER_CONFIG) return (currentPlan() as Plan).folder;
  return configFile ? dirname(configFile) : rootDir;
}
