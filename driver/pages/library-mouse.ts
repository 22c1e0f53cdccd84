/** For a CEF view's first second, the Linux library keeps moving and scrolling a mouse at its centre. */
import { setTimeout as delay } from "node:timers/promises";
import type { Page } from "playwright-core";
import type { Context } from "../core/context.ts";
import { notYet } from "../core/life.ts";
import { quietly } from "../playwright/quietly.ts";

const LIBRARY_MOUSE_MS = 1050;

/**
 * Call it before the app starts. The function that it returns waits until that mouse is still, by the agent's doing or
 * by itself, and takes it off the page, where it would leave an element hovered.
 */
export function outlastingMouse({ channel, life, scene }: Context): (page: Page) => Promise<void> {
  let stillUpTo = 0;
  channel.on({
    mouseStill: (id) => {
      stillUpTo = id;
    },
  });
  const wait = (ms: number) => delay(Math.max(ms, 0), undefined, { ref: false });
  const isStill = () => stillUpTo >= Math.max(1, ...scene.webviews.keys()) || notYet("");
  return async (page) => {
    // A view is at least as old as its document.
    const age = quietly(page, () => page.evaluate(() => performance.now())).catch(() => 0);
    await Promise.race([
      life.until(isStill, { timeout: LIBRARY_MOUSE_MS }).catch(() => {}),
      wait(LIBRARY_MOUSE_MS),
      age.then((ms) => wait(LIBRARY_MOUSE_MS - ms)),
    ]);
    // A view that is not drawn may be slow to take it, and later input queues behind it anyway.
    quietly(page, () => page.mouse.move(-1, -1)).catch(() => {});
  };
}
