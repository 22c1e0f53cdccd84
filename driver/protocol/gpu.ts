/** The calls and shapes of GPU surfaces. */
import type { Point, Rect } from "./shapes.ts";

export interface SurfaceState {
  /** In the coordinates of its window's content. */
  frame: Rect;
  hidden: boolean;
  transparent: boolean;
  passthrough: boolean;
  /** Holes, in the surface's coordinates. */
  masks: Rect[];
}

export interface SurfaceSpec extends SurfaceState {
  id: number;
  windowId: number;
  /** The webview whose tag made this one. */
  hostId?: number;
  autoResize: boolean;
  /** Whether its picture stays at one frame. */
  held: boolean;
}

/** One frame of a surface, at the size at which the app drew it. */
export interface SurfaceImage {
  /** Changes whenever the pixels may have. */
  stamp: number;
  width: number;
  height: number;
  order: "rgba" | "bgra";
  alpha: "opaque" | "premultiplied" | "straight";
  /** Four bytes a pixel, deflated, in base64. */
  data: string;
}

/** `awaited` says what has to happen before there is a picture. A blank surface has never been drawn on. */
export type SurfaceView = SurfaceImage | { awaited: string } | "unchanged" | "blank";

/** The numbers are those of the macOS library, the only one that sends such events. */
export const POINTER = { move: 0, down: 1, up: 2, wheel: 3 } as const;

export interface PointerInput extends Point {
  type: keyof typeof POINTER;
  /** A bit for each button that is down afterwards: left, right, middle. */
  buttons: number;
  /** The button's number, or the wheel's two distances. */
  detail: [number, number];
  modifiers: number;
}

export interface KeyInput {
  code: number;
  /** As in the DOM's `KeyboardEvent.key`. */
  name: string;
  modifiers: number;
  down: boolean;
  repeat: boolean;
  text: string;
}

export interface GpuReports {
  surfaceCreated(spec: SurfaceSpec): void;
  surfaceChanged(id: number, change: Partial<SurfaceState>): void;
  surfaceRemoved(id: number): void;
  /** The SDK has loaded Dawn, or has failed to: it keeps that to itself, and goes on without WGPU. */
  dawnOpened(path: string, error?: string): void;
}

export interface GpuQuestions {
  /** Is answered with the launch option `holdAtFrame`. */
  dawnLoaded(): number | undefined;
  /** Red, green, blue and alpha bytes in base64. Gives nothing unless the whole of the X window is on the screen. */
  pixelsOfXWindow(display: string, window: number): { width: number; height: number; rgba: string } | undefined;
}

export interface GpuRequests {
  /** `known` is the stamp of the image that the driver has. If `patient`, a frame that is due is waited for. */
  viewSurface(id: number, known: number | undefined, patient: boolean): SurfaceView;
  /** Gives the number of frames so far, once `more` have been added. */
  countFrames(id: number, more: number): number;
  holdSurface(id: number, options: { time?: number }): void;
  resumeSurface(id: number): void;
  /** Where the top left corner of a window's content is on the screen. */
  contentOrigin(windowId: number): Point;
  /** These two return once the app has had its chance to react. `null` is a key that the library has delivered. */
  pointAtSurface(id: number, input: PointerInput): void;
  keyAtSurface(id: number, input: KeyInput | null): void;
}
