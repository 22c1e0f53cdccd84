import type { Size } from "./geometry.ts";
import { decodePng, encodePng, type Pixels } from "./png-codec.ts";
import { openPng } from "./png-file.ts";

/** A picture that is decoded or encoded only when that is needed, and then once. */
export class Picture implements Size {
  readonly width: number;
  readonly height: number;
  #pixels?: Promise<Pixels>;

  constructor(
    size: Size,
    private readonly draw: () => Promise<Pixels>,
    private encoded?: Buffer,
  ) {
    this.width = size.width;
    this.height = size.height;
  }

  static fromPng(bytes: Buffer, label: string): Picture {
    const file = openPng(bytes, label);
    return new Picture(file, () => decodePng(file, label), bytes);
  }

  pixels(): Promise<Pixels> {
    this.#pixels ??= this.draw();
    return this.#pixels;
  }

  async png(): Promise<Buffer> {
    this.encoded ??= encodePng(await this.pixels());
    return this.encoded;
  }

  hasBytesOf(other: Picture): boolean {
    return !!this.encoded && !!other.encoded && this.encoded.equals(other.encoded);
  }

  async equals(other: Picture): Promise<boolean> {
    if (this.hasBytesOf(other)) return true;
    if (this.width !== other.width || this.height !== other.height) return false;
    const [mine, theirs] = await Promise.all([this.pixels(), other.pixels()]);
    return Buffer.compare(mine.data, theirs.data) === 0;
  }
}
