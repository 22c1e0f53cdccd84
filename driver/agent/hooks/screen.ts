import type { Display, Point } from "../../protocol/shapes.ts";
import type { Agent } from "../core/agent.ts";
import { memoryAt, type Pointer, readText, textResult } from "../core/memory.ts";
import { type Handler, orElse } from "../core/seam.ts";

const GTK_START_MS = 5000;

/** The app's thread can outrun GTK's start, before which the Linux library knows no screen. It has no event for that. */
function whenKnown(real: () => unknown): unknown {
  let answer = real();
  while (
    process.platform === "linux" &&
    /^(\{\}|\[\])$/.test(readText(answer)) &&
    process.uptime() * 1000 < GTK_START_MS
  ) {
    Bun.sleepSync(2);
    answer = real();
  }
  return answer;
}

export function serveScreen({ seam, channel, settings }: Agent): void {
  const screen: { displays?: Display[]; cursor?: Point } = {
    displays: settings.displays,
    cursor: seam.native ? undefined : { x: 0, y: 0 },
  };
  const overridden =
    (read: () => unknown): Handler =>
    (real) =>
      read() ? textResult(JSON.stringify(read())) : real && whenKnown(real);
  seam.serve({
    getAllDisplays: overridden(() => screen.displays),
    getPrimaryDisplay: overridden(() => screen.displays?.find((display) => display.isPrimary)),
    getCursorScreenPoint: overridden(() => screen.cursor),
    getMouseButtons: orElse(0n),
    captureScreenRegion: (real, x: number, y: number, width: number, height: number, out: Pointer) => {
      if (real) return real();
      const pixels = channel.ask("captureRegion", { x, y, width, height });
      if (pixels) Buffer.from(memoryAt(out, width * height * 4)).write(pixels, "base64");
      return pixels !== null;
    },
  });
  channel.handle({
    setScreen: (change) => void Object.assign(screen, change),
    readDisplays: () => JSON.parse(readText(seam.call("getAllDisplays")) || "[]"),
  });
}
