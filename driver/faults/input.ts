/** Input that a person could not give. Playwright sees one page, and not the window, tags and dialogs around it. */
import { surfaceLayersOf } from "../capture/surface-layers.ts";
import type { Context } from "../core/context.ts";
import { notYet } from "../core/life.ts";
import type { ShownWebview } from "../core/scene.ts";
import { holds, layerAt, layersOf } from "../pages/tags.ts";
import { gateInput, type Input } from "../playwright/server-page.ts";
import type { Point, Rect } from "../protocol/shapes.ts";
import { TimeoutError } from "../utils/errors.ts";

/** Where it is only a note, an input waits this long for a change that is under way, such as a dialog's answer. */
const GRACE_MS = 500;
/** A window manager does not announce every change. */
const POLL_MS = 100;
/** A person can let go of a key, and move a mouse, anywhere. */
const ALWAYS_POSSIBLE = ["mouseMove", "mouseUp", "keyboardUp"];

const overlap = (a: Rect, b: Rect) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** What is in the way, as far as the driver knows without asking. `point` is in the webview's coordinates. */
function obstacleTo({ scene }: Context, webview: ShownWebview, point?: Point): string | undefined {
  const { dialog } = scene;
  const window = scene.windows.get(webview.windowId);
  if (!window) return undefined;
  if (dialog) return `${dialog} is open`;
  if (!window.visible) return "its window is hidden";
  if (window.minimized) return "its window is minimized";
  if (scene.displays.length > 0 && !scene.displays.some(({ bounds }) => overlap(bounds, window.frame)))
    return `its window is off the screen, at ${window.frame.x}, ${window.frame.y}`;
  if (webview.hidden) return "the webview is hidden";
  if (webview.transparent && !scene.isMain(webview)) return "the webview is transparent, and so hidden from sight";
  if (webview.passthrough) return "the webview is passthrough";
  const surface = point && surfaceLayersOf(webview.shown.page)?.over(webview, point);
  if (surface) return `it is covered there by the GPU surface ${surface.id}, which has a mouse of its own`;
  if (window.webviews.size === 1) return undefined;

  const inside = { ...window.frame, x: 0, y: 0 };
  const frameOf = ({ autoResize, hostId, frame }: { autoResize: boolean; hostId?: number; frame: Rect }) =>
    autoResize && hostId === undefined ? inside : frame;
  const frame = frameOf(webview);
  const at = point && { x: point.x + frame.x, y: point.y + frame.y };
  if (frame !== inside && !(at ? holds(inside, at) : overlap(inside, frame)))
    return "that part of the webview is outside its window; scroll its tag into view first";
  if (!at || !holds(frame, at)) return undefined;
  const top = layerAt(
    [...window.webviews].map((each) => ({ ...each, frame: frameOf(each) })),
    at,
  );
  if (top?.id === webview.id) return undefined;
  if (!top || top.id < webview.id) return "a mask cuts that part out of the webview, so it is covered by its host";
  return `it is covered there by the webview ${top.id} (${top.shown?.page.url() ?? top.url})`;
}

/** Brings the scene up to date, where that can be done without the app's thread or while it runs. */
async function refresh(context: Context, { windowId, shown }: ShownWebview): Promise<void> {
  const window = context.scene.windows.get(windowId);
  if (!window || context.stopped) return;
  const read = Promise.all([
    context.channel.request("readWindow", windowId),
    context.channel.request("readDisplays"),
  ]).then(([{ frame, minimized }, displays]) => {
    Object.assign(window, { frame, minimized });
    context.scene.displays = displays;
  });
  // The window may have closed. Playwright then ends the call.
  read.catch(() => {});
  await context.catchUp();
  if (window.webviews.size > 1 && !context.stopped) await layersOf(context, shown.page).catch(() => {});
}

async function pointOf({ point, box }: Input): Promise<Point | undefined> {
  const found = point ? undefined : await box?.().catch(() => null);
  return found ? { x: found.x + found.width / 2, y: found.y + found.height / 2 } : point;
}

async function holdBack(context: Context, webview: ShownWebview, input: Input): Promise<void> {
  const { journal, life } = context;
  const point = await pointOf(input);
  let obstacle = obstacleTo(context, webview, point);
  if (!obstacle) return;
  const message = () => `A person could not give this input to ${webview.shown.page.url()}: ${obstacle}.`;
  if (journal.notes.has(message())) return;
  const fails = journal.fails("unreachable-input");
  if (fails) input.log(message());
  let over = false;
  const probe = async () => {
    if (!over) await refresh(context, webview);
    const before = obstacle;
    // A window that goes with the app has not come within reach.
    const now = life.ended ? before : obstacleTo(context, webview, point);
    if (over || !now) return;
    obstacle = now;
    if (fails && now !== before) input.log(message());
    notYet(message());
  };
  const timeout = !fails ? GRACE_MS : input.bounded ? 0 : life.timeout;
  try {
    await input.race(life.until(probe, { timeout, poll: POLL_MS }));
  } catch (error) {
    // Under `failOn` the call fails, which is all that a test that expects it has to deal with.
    if (fails && !life.ended && !context.life.quitting) journal.add("error", message(), "unreachable-input");
    else journal.fault(message(), "unreachable-input");
    if (!(error instanceof TimeoutError)) throw error;
    if (fails) throw new TimeoutError(`${message()} Waited ${timeout} ms.`);
  } finally {
    over = true;
  }
}

export function watchInput(context: Context): void {
  const { scene, channel } = context;
  scene.onShown.push((webview) => {
    if (scene.displays.length === 0)
      channel.request("readDisplays").then(
        (displays) => scene.displays.length === 0 && Object.assign(scene, { displays }),
        () => {},
      );
    gateInput(webview.shown.page, (input) => {
      if (input.forced || ALWAYS_POSSIBLE.includes(input.method)) return undefined;
      const mayBeCovered = !input.point && input.box && scene.windows.get(webview.windowId)?.webviews.size !== 1;
      return mayBeCovered || obstacleTo(context, webview, input.point) ? holdBack(context, webview, input) : undefined;
    });
  });
}
