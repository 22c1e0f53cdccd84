import type { TestContext } from "electrobun-driver/suite";
import type { Playground } from "../shared/playground.ts";

/**
 * The body of an interactive test. A verdict alone would pass a playground that nobody touched, so the main process
 * must also have seen `expected`, in that order. Other things may happen in between.
 */
export function play(playground: Playground, expected: (string | RegExp)[]) {
  return async ({ assert, log, waitForReady, waitForVerify }: TestContext): Promise<void> => {
    const { window, seen } = playground.open();
    await waitForReady();
    const verdict = await waitForVerify();
    window.close();

    for (const line of seen) log(line);
    assert(verdict.action === "pass", verdict.notes);
    let position = -1;
    for (const wanted of expected) {
      const matches = (line: string) => (typeof wanted === "string" ? line === wanted : wanted.test(line));
      position = seen.findIndex((line, index) => index > position && matches(line));
      assert(position >= 0, `The main process did not see "${wanted}" in its turn. It saw: ${JSON.stringify(seen)}`);
    }
  };
}
