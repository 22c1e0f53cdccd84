import { gzipSync } from "node:zlib";
import sharp from "sharp";

export type Colour = [red: number, green: number, blue: number, alpha?: number];

/** A picture for sharp to save, with the colour that `paint` gives each pixel. */
export function draw(width: number, height: number, paint: (x: number, y: number) => Colour) {
  const data = Buffer.alloc(width * height * 4);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [red, green, blue, alpha = 255] = paint(x, y);
      data.set([red, green, blue, alpha], (y * width + x) * 4);
    }
  }
  return sharp(data, { raw: { width, height, channels: 4 } });
}

export function plain(width: number, height: number, colour: Colour): Promise<Buffer> {
  return draw(width, height, () => colour)
    .png()
    .toBuffer();
}

/** Decodes with sharp, so that no test checks the driver's decoder against itself. */
export async function read(png: Buffer) {
  const { data, info } = await sharp(png).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  /** `#rrggbb`, with alpha as well where the pixel is not opaque. */
  const at = (x: number, y: number) => {
    const start = (y * info.width + x) * 4;
    return `#${data.toString("hex", start, start + (data[start + 3] === 255 ? 3 : 4))}`;
  };
  return { size: [info.width, info.height], data, at };
}

/** A PNG of any colour type and depth around rows that are compressed, with `extra` chunks before them. */
export function pngOf({ width, height, depth, type }, rows: Buffer, extra: Record<string, Buffer> = {}): Buffer {
  const word = (value: number) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
  const IHDR = Buffer.concat([word(width), word(height), Buffer.of(depth, type, 0, 0, 0)]);
  const chunks = Object.entries({ IHDR, ...extra, IDAT: rows, IEND: Buffer.alloc(0) }).flatMap(([name, content]) => {
    const body = Buffer.concat([Buffer.from(name), content]);
    return [word(content.length), body, word(gzipSync(body).subarray(-8).readUInt32LE())];
  });
  return Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), ...chunks]);
}
