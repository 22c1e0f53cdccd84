/** Makes each hook a step in Playwright's report and trace. */
import { test } from "@playwright/test";
import type { StepRunner } from "../../driver/internal.ts";
import { callers, isUsersCode } from "./callers.ts";

export const reportStep: StepRunner = (title, run) =>
  test.step(title, run, { location: callers().find(isUsersCode), box: true });
