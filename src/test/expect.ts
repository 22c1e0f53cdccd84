import { expect as base } from "@playwright/test";
import { visualMatchers } from "../visual/matcher.ts";
import { steppable } from "./debug/assertions.ts";
import { hookMatchers } from "./matchers.ts";

const matchers = { ...hookMatchers, ...visualMatchers };

export const expect = steppable(base.extend(matchers), Object.keys(matchers));
