/** The loop behind every retrying matcher. */
import { setTimeout as delay } from "node:timers/promises";
import type { ExpectMatcherState } from "@playwright/test";
import type { WaitOptions } from "../../driver/index.ts";
import { messageOf, patiently, show, withoutSteps } from "../../driver/internal.ts";

const INTERVALS = [10, 20, 50, 100];

export interface Reading {
  holds: boolean;
  /** What is there, for the message. */
  found: string;
  /** Why what was looked for may have been there, though it was not found. It fails an assertion with `.not`. */
  doubt?: string;
}

/** An app that cannot be read fails the assertion, with `.not` too. */
export async function retry(
  { isNot, timeout: configured }: ExpectMatcherState,
  name: string,
  expected: unknown[],
  { timeout = configured }: WaitOptions = {},
  read: () => Promise<Reading>,
) {
  const deadline = timeout > 0 ? Date.now() + timeout : Number.POSITIVE_INFINITY;
  const call = `expect(received).${isNot ? "not." : ""}${name}(${expected.map(show).join(", ")})`;
  const failure = (why: string) => ({ pass: isNot, name, message: () => `${call} failed\n\n${why}` });
  for (let attempt = 0; ; attempt++) {
    try {
      const { holds, found, doubt } = await patiently({ timeout }, () => withoutSteps(read));
      if (!holds && doubt && isNot) return failure(doubt);
      if (holds !== isNot) return { pass: holds, name, message: () => "" };
      if (Date.now() >= deadline) return failure([found, doubt, `Waited ${timeout} ms.`].filter(Boolean).join("\n"));
    } catch (error) {
      return failure(messageOf(error));
    }
    await delay(INTERVALS[Math.min(attempt, INTERVALS.length - 1)]);
  }
}
