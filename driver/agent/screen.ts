import type { Display, Point } from "../protocol/shapes.ts";
import type { Agent } from "./agent.ts";
import { textResult } from "./memory.ts";
import { type Handler, orElse } from "./seam.ts";

export function serveScreen({ seam, channel, settings }: Agent): void {
  const screen: { displays?: Display[]; cursor?: Point } = {
    displays: settings.displays,
    cursor: seam.native ? undefined : { x: 0, y: 0 },
  };
  const overridden =
    (read: () => unknown): Handler =>
    (real) =>
      read() ? textResult(JSON.stringify(read())) : real?.();
  seam.serve({
    getAllDisplays: overridden(() => screen.displays),
    getPrimaryDisplay: overridden(() => screen.displays?.find((display) => display.isPrimary)),
    getCursorScreenPoint: overridden(() => screen.cursor),
    getMouseButtons: orElse(0n),
  });
  channel.handle({ setScreen: (change) => void Object.assign(screen, change) });
}
