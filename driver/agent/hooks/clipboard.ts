import type { Agent } from "../core/agent.ts";
import { memoryAt, type Pointer, pointerTo, textResult } from "../core/memory.ts";

export function serveClipboard({ seam, channel, settings }: Agent): void {
  if (settings.realDesktop) return;
  seam.serve({
    clipboardReadText: () => textResult(channel.ask("clipboardRead").text ?? null),
    clipboardWriteText: (_real, text: string) => channel.report("clipboardWrite", { text }),
    clipboardClear: () => channel.report("clipboardWrite", {}),
    clipboardAvailableFormats: () => textResult(Object.keys(channel.ask("clipboardRead")).join(",")),
    clipboardReadImage: (_real, size: Pointer) => {
      const png = Buffer.from(channel.ask("clipboardRead").image ?? "", "base64");
      new BigUint64Array(memoryAt(size, 8))[0] = BigInt(png.length);
      return png.length > 0 ? pointerTo(png) : null;
    },
    clipboardWriteImage: (_real, png: Pointer, size: bigint) =>
      channel.report("clipboardWrite", { image: Buffer.from(memoryAt(png, Number(size))).toString("base64") }),
  });
}
