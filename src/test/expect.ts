import { expect as base } from "@playwright/test";
import { visualMatchers } from "../visual/matcher.ts";
import { hookMatchers } from "./matchers.ts";

export const expect = base.extend({ ...hookMatchers, ...visualMatchers });
