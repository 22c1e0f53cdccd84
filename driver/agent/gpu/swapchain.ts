/** A configured surface: the texture that the app draws on now, and a copy of a frame that it has presented. */
import type { SurfaceImage } from "../../protocol/gpu.ts";
import { type Dawn, halvesAt, MAP, struct, wordsAt } from "./dawn.ts";

export const FORMAT = { rgba: 0x16, rgbaSrgb: 0x17, bgra: 0x1b, bgraSrgb: 0x1c };
export const USAGE = { copyFrom: 1, copyTo: 2 };
const BUFFER_TO_READ = 1 | 8;
const TWO_DIMENSIONS = 2;
const ALL_ASPECTS = 1;
const ROW_ALIGNMENT = 256;
const ALPHA_MODES: Record<number, SurfaceImage["alpha"]> = { 2: "premultiplied", 3: "straight" };

export type RawImage = Omit<SurfaceImage, "stamp" | "data"> & { bytes: Uint8Array };

export function readConfiguration(pointer: number) {
  const words = Array.from(wordsAt(pointer, 8));
  const [, device, , usage, , formatCount, formats] = words.map(Number) as [number, ...number[]];
  const half = (index: number) => halvesAt(pointer, 16)[index] as number;
  return {
    device: device as number,
    format: half(4),
    usage: usage as number,
    width: half(8),
    height: half(9),
    viewFormats: formatCount ? Array.from(halvesAt(formats as number, formatCount)) : [],
    alphaMode: half(14),
    /** The same struct, for textures that can be copied from. */
    readable: () => struct(...words.with(3, BigInt((usage as number) | USAGE.copyFrom))),
  };
}

export class Swapchain {
  readonly #queue: number;
  readonly #instance: number;
  #current = 0;
  #copy = 0;

  constructor(
    private readonly dawn: Dawn,
    readonly configuration: ReturnType<typeof readConfiguration>,
  ) {
    const { device } = configuration;
    dawn.call("DeviceAddRef", device);
    this.#queue = dawn.call("DeviceGetQueue", device);
    this.#instance = this.#withAdapter((adapter) => dawn.call("AdapterGetInstance", adapter));
  }

  /** Whether the system lets the textures of this real surface be copied from. */
  canCopyFrom(surface: number): boolean {
    const capabilities = struct(...Array(8).fill(0));
    this.#withAdapter((adapter) => this.dawn.call("SurfaceGetCapabilities", surface, adapter, capabilities));
    return ((halvesAt(capabilities, 4)[2] as number) & USAGE.copyFrom) !== 0;
  }

  get isDrawing(): boolean {
    return this.#current !== 0;
  }

  /** Notes the texture that a real surface has handed to the app. */
  lend(texture: number): void {
    if (texture) this.dawn.call("TextureAddRef", texture);
    if (this.#current) this.dawn.call("TextureRelease", this.#current);
    this.#current = texture;
  }

  /** Stands in for a real surface: gives the texture of this frame, with a reference for the app. */
  borrow(): number {
    this.#current ||= this.#texture(this.configuration.usage | USAGE.copyFrom);
    this.dawn.call("TextureAddRef", this.#current);
    return this.#current;
  }

  /** Copies the frame that is about to be presented. The pixels stay on the GPU until somebody asks for them. */
  keep(): void {
    this.#copy ||= this.#texture(USAGE.copyFrom | USAGE.copyTo);
    this.#submit("CommandEncoderCopyTextureToTexture", this.#current, whole(this.#copy));
  }

  /** A real surface holds up an app that draws faster than the GPU can follow. */
  awaitGpu(): void {
    this.dawn.wait(this.#instance, this.dawn.begin("QueueOnSubmittedWorkDone", [this.#queue]));
  }

  /** The frame that was kept last. */
  read(): RawImage {
    const { dawn } = this;
    const { device, format, width, height, alphaMode } = this.configuration;
    if (!Object.values(FORMAT).includes(format))
      throw new Error(`Only 8-bit RGBA and BGRA surfaces have pictures, and this one has the format ${format}.`);
    const stride = Math.ceil((width * 4) / ROW_ALIGNMENT) * ROW_ALIGNMENT;
    const size = stride * height;
    const buffer = dawn.call("DeviceCreateBuffer", device, struct(0, 0, 0, BUFFER_TO_READ, size, 0));
    const bytes = new Uint8Array(width * height * 4);
    try {
      this.#submit("CommandEncoderCopyTextureToBuffer", this.#copy, struct(0, [stride, height], buffer));
      dawn.wait(this.#instance, dawn.begin("BufferMapAsync", [buffer, MAP.read, 0, size]));
      const isRead = dawn.takeMapped(buffer, 0, size, (rows) => {
        for (let y = 0; y < height; y++) bytes.set(rows.subarray(y * stride, y * stride + width * 4), y * width * 4);
      });
      if (!isRead) throw new Error("The surface cannot be read: its GPU device is lost or destroyed.");
    } finally {
      dawn.call("BufferRelease", buffer);
    }
    const order = format >= FORMAT.bgra ? "bgra" : "rgba";
    return { width, height, order, alpha: ALPHA_MODES[alphaMode] ?? "opaque", bytes };
  }

  release(): void {
    this.lend(0);
    if (this.#copy) this.dawn.call("TextureRelease", this.#copy);
    this.dawn.call("QueueRelease", this.#queue);
    this.dawn.call("DeviceRelease", this.configuration.device);
    this.dawn.call("InstanceRelease", this.#instance);
  }

  #withAdapter(use: (adapter: number) => number): number {
    const adapter = this.dawn.call("DeviceGetAdapter", this.configuration.device);
    const result = use(adapter);
    this.dawn.call("AdapterRelease", adapter);
    return result;
  }

  #texture(usage: number): number {
    const { device, format, width, height, viewFormats } = this.configuration;
    const pairs = viewFormats.map((first, index): [number, number] => [first, viewFormats[index + 1] ?? 0]);
    const views = [viewFormats.length, struct(...pairs.filter((_, index) => index % 2 === 0), 0)];
    // After the label: usage, dimension, size, format, one mip level and one sample.
    const descriptor = struct(0, 0, 0, usage, [TWO_DIMENSIONS, width], [height, 1], [format, 1], 1, ...views);
    return this.dawn.call("DeviceCreateTexture", device, descriptor);
  }

  #submit(copy: `CommandEncoderCopyTextureTo${"Texture" | "Buffer"}`, texture: number, destination: number): void {
    const { dawn } = this;
    const { device, width, height } = this.configuration;
    const encoder = dawn.call("DeviceCreateCommandEncoder", device, 0);
    dawn.call(copy, encoder, whole(texture), destination, struct([width, height], 1));
    const commands = dawn.call("CommandEncoderFinish", encoder, 0);
    dawn.call("QueueSubmit", this.#queue, 1, struct(commands));
    dawn.call("CommandBufferRelease", commands);
    dawn.call("CommandEncoderRelease", encoder);
  }
}

function whole(texture: number): number {
  return struct(texture, 0, 0, ALL_ASPECTS);
}
