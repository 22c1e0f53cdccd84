/**
 * Runs in the page before each turn of the wheel, and resolves after two frames: WebKit scrolls on another thread, which
 * learns of a new listener or pane only then.
 *
 * In an Electrobun app WebKitGTK 2.50 scrolls panes, but not a document that has a wheel listener, as each of React's
 * has. So where a turn was the document's and has not moved it, this does.
 */
export async function expectWheel(): Promise<void> {
  // An observer is told after a frame, also where the page's clock is paused.
  const frame = () =>
    document.hidden ||
    new Promise((resolve) => {
      new IntersectionObserver((_, observer) => resolve(observer.disconnect())).observe(document.documentElement);
    });

  const isPaneFor = ({ deltaX, deltaY }: WheelEvent, pane: Element) => {
    const style = getComputedStyle(pane);
    const takes = (delta: number, overflow: string, chaining: string, at: number, room: number) =>
      delta !== 0 &&
      room > 0 &&
      /auto|scroll/.test(overflow) &&
      (/contain|none/.test(chaining) || (delta < 0 ? at > 0 : at < room - 1));
    const { scrollLeft, scrollTop, scrollWidth, scrollHeight, clientWidth, clientHeight } = pane;
    return (
      takes(deltaX, style.overflowX, style.overscrollBehaviorX, scrollLeft, scrollWidth - clientWidth) ||
      takes(deltaY, style.overflowY, style.overscrollBehaviorY, scrollTop, scrollHeight - clientHeight)
    );
  };

  async function scrollDocument(event: WheelEvent): Promise<void> {
    const { documentElement: root, body } = document;
    // The body's overflow is the document's, unless the root has its own.
    const owner = getComputedStyle(root).overflow === "visible" && body ? body : root;
    const panes = event
      .composedPath()
      .filter((it): it is Element => it instanceof Element && it !== root && it !== owner);
    if (!event.isTrusted || panes.some((pane) => isPaneFor(event, pane))) return;
    const before = `${scrollX} ${scrollY}`;
    await frame();
    if (event.defaultPrevented || before !== `${scrollX} ${scrollY}`) return;
    const { overflowX, overflowY } = getComputedStyle(owner);
    const along = (overflow: string, delta: number) => (/hidden|clip/.test(overflow) ? 0 : delta);
    scrollBy({ left: along(overflowX, event.deltaX), top: along(overflowY, event.deltaY), behavior: "instant" });
  }

  // The same function each time, since `document.open` removes listeners and keeps globals.
  const slots = window as unknown as Record<symbol, typeof scrollDocument>;
  const slot = Symbol.for("electrobun-driver.wheel");
  slots[slot] ??= scrollDocument;
  addEventListener("wheel", slots[slot], { capture: true, passive: true });
  await frame();
  await frame();
}
