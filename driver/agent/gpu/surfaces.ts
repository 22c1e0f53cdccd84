/** WebGPU surfaces. On `native` each frame is copied on its way to the real one. On `headless` a texture is all there is. */

import { pointerTo } from "../core/memory.ts";
import type { Real, Seam, Symbols } from "../core/seam.ts";
import { type Dawn, struct, wordsAt } from "./dawn.ts";
import type { Film } from "./film.ts";
import { FORMAT, readConfiguration, Swapchain } from "./swapchain.ts";

const SUCCESS = 1;
const FAILURE = 2;
const TEXTURE_ERROR = 6;
/** Where the handles of made-up surfaces start. Nothing follows them as pointers. */
const FIRST_HANDLE = 0x5000_0000;

/** In the order of this system's real surfaces, because apps take the first. */
const FORMATS = process.platform === "linux" ? [FORMAT.bgraSrgb, FORMAT.bgra] : [FORMAT.bgra, FORMAT.bgraSrgb];
const PRESENT_MODES = [1];
const ALPHA_MODES = [1, 2];
const LISTS = [FORMATS, PRESENT_MODES, ALPHA_MODES].map((list) => Uint32Array.from(list));
/** Copying from and to, sampling, and drawing. */
const USAGES = 1 | 2 | 4 | 16;

interface Surface {
  film: Film;
  references: number;
  swapchain?: Swapchain;
  canCopy?: boolean;
}

export function surfaceSymbols(
  seam: Seam,
  dawn: () => Dawn,
  filmOf: (view: number) => Film | undefined,
  onFrame: (film: Film) => void,
): Symbols {
  const surfaces = new Map<number, Surface>();
  let lastHandle = FIRST_HANDLE;

  /** Serves a symbol for the surfaces of views. `real` is absent if the surface is made up. */
  const on =
    (serve: (real: Real, surface: Surface, handle: number, ...args: number[]) => unknown) =>
    (real: Real, pointer: number | bigint, ...args: number[]) => {
      const handle = Number(pointer);
      const surface = surfaces.get(handle);
      if (surface) return serve(seam.native ? real : undefined, surface, handle, ...args.map(Number));
      if (seam.native) return real?.();
      throw new Error("This is not the handle of a live WebGPU surface.");
    };
  const unconfigure = (surface: Surface) => {
    if (surface.swapchain) surface.film.forget(surface.swapchain);
    surface.swapchain?.release();
    surface.swapchain = undefined;
  };
  const release = (surface: Surface, handle: number) => {
    if (--surface.references > 0) return;
    unconfigure(surface);
    surfaces.delete(handle);
  };

  const configure = on((real, surface, handle, pointer) => {
    unconfigure(surface);
    const configuration = readConfiguration(pointer);
    if (!configuration.device || !configuration.width || !configuration.height) return real?.();
    surface.swapchain = new Swapchain(dawn(), configuration);
    surface.canCopy ??= !real || surface.swapchain.canCopyFrom(handle);
    return real?.(surface.canCopy ? { 1: configuration.readable() } : {});
  });
  const getTexture = on((real, { swapchain }, _handle, out) => {
    real?.();
    const result = wordsAt(out, 3);
    if (real) swapchain?.lend(Number(result[1]));
    else result.set(swapchain ? [BigInt(swapchain.borrow()), BigInt(SUCCESS)] : [0n, BigInt(TEXTURE_ERROR)], 1);
  });
  const present = on((real, { swapchain, film, canCopy }) => {
    if (!swapchain?.isDrawing) return real ? real() : FAILURE;
    return film.present(canCopy ? swapchain : undefined, () => {
      swapchain.lend(0);
      onFrame(film);
      if (real) return real();
      swapchain.awaitGpu();
      return SUCCESS;
    });
  });

  return {
    wgpuCreateSurfaceForView: (real, instance: number, view: number) => {
      const film = filmOf(Number(view));
      const handle = real ? real() : film && instance ? ++lastHandle : null;
      if (film && handle) surfaces.set(Number(handle), { film, references: 1 });
      if (film && handle) film.hasSurface = true;
      return handle;
    },
    wgpuSurfaceConfigure: configure,
    wgpuSurfaceConfigureMainThread: configure,
    wgpuSurfaceGetCurrentTexture: getTexture,
    wgpuSurfaceGetCurrentTextureMainThread: getTexture,
    wgpuSurfacePresent: present,
    wgpuSurfacePresentMainThread: present,
    wgpuSurfaceGetCapabilities: on((real, _surface, _handle, adapter, out) => {
      if (real) return real();
      // The SDK asks with no adapter, and Dawn then lists nothing.
      const lists = LISTS.flatMap((list) => (adapter ? [list.length, pointerTo(list)] : [0, 0]));
      wordsAt(out, 8).set(wordsAt(struct(0, adapter ? USAGES : 0, ...lists), 8));
      return SUCCESS;
    }),
    wgpuSurfaceCapabilitiesFreeMembersShim: (real) => real?.(),
    wgpuSurfaceSetLabel: on((real) => real?.()),
    wgpuSurfaceUnconfigure: on((real, surface) => {
      unconfigure(surface);
      real?.();
    }),
    wgpuSurfaceAddRef: on((real, surface) => {
      surface.references++;
      real?.();
    }),
    wgpuSurfaceRelease: on((real, surface, handle) => {
      release(surface, handle);
      real?.();
    }),
    // False tells the SDK to release the surface itself.
    wgpuReleaseSurfaceForView: on((real, surface, handle) => {
      unconfigure(surface);
      const isReleased = Boolean(real?.());
      if (isReleased) release(surface, handle);
      return isReleased;
    }),
  };
}
