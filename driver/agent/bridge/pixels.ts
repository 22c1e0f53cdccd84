import type { ViewPicture } from "../../protocol/bridge.ts";

export function packed(width: number, height: number, bgrx: Uint8Array<ArrayBuffer>): ViewPicture {
  return { width, height, bgrx: Buffer.from(Bun.deflateSync(bgrx, { level: 1 })).toString("base64") };
}
