/** Has the driver take the counts of coverage before anything that holds them goes away. */
import { TAKE_COUNTS } from "../../protocol/coverage.ts";
import type { Agent } from "../core/agent.ts";

const ENDINGS = ["closeWindow", "webviewRemove", "stopEventLoop", "forceExit", "killApp"];

export function serveCoverage({ seam, channel, settings }: Agent): void {
  if (!settings.coverage) return;
  const take = new Function(`return ${TAKE_COUNTS};`) as () => string;
  channel.handle({ takeCounts: take });
  for (const symbol of ENDINGS)
    seam.wrap(symbol, (inner) => (real, ...args) => {
      channel.ask("counts", take());
      return inner(real, ...args);
    });
}
