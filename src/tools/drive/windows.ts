/** Looks at an app's windows. */
import type { Locator, Page } from "playwright-core";
import type { App } from "../../../driver/index.ts";
import type { SceneWindow } from "../../../driver/internal.ts";
import { contextOfApp, isLocator, messageOf, moved, quietly } from "../../../driver/internal.ts";
import { atMost } from "./at-most.ts";
import type { Pictures } from "./pictures.ts";
import type { Rect, WindowView } from "./state.ts";

const PICTURE_MS = 2000;
const MOST_TARGETS = 20;
const AS_IT_IS = { steady: false, animations: "allow", caret: "initial", timeout: PICTURE_MS } as const;

export function pageOfWindow(app: App, id: number): Page {
  const page = app.windows().find((page) => app.browserWindow(page).id === id);
  if (!page) throw new Error(`The window ${id} is closed.`);
  return page;
}

/** Each window as it is now, with `subject` outlined if it is a locator. Without `pictures`, none are taken. */
export function viewWindows(app: App, subject: unknown, pictures?: Pictures): Promise<WindowView[]> {
  const { scene } = contextOfApp(app);
  const view = async (page: Page, window: SceneWindow): Promise<WindowView> => {
    const taken: Pick<WindowView, "picture" | "problem"> = {};
    try {
      if (!window.visible) taken.problem = "The window is hidden.";
      else if (pictures) taken.picture = pictures.add(await app.screenshot(page, AS_IT_IS));
      else await atMost(PICTURE_MS, app.layers(page));
    } catch (error) {
      taken.problem = messageOf(error);
    }
    const webviews = [...window.webviews].flatMap(({ id, shown, frame, hostId, hidden, transparent }) =>
      shown ? { id, url: shown.page.url(), frame, isTag: hostId !== undefined, hidden: hidden || transparent } : [],
    );
    const host = isLocator(subject) && [...window.webviews].find(({ shown }) => shown?.page === subject.page());
    const boxes = host && pictures ? await atMost(PICTURE_MS, boxesOf(subject)).catch(() => []) : [];
    const targets = host ? boxes.map((box) => moved(box, host.frame)) : [];
    const { width, height } = scene.webviewOf(page).frame;
    return { id: window.id, title: window.title, width, height, ...taken, webviews, targets };
  };
  return Promise.all(app.windows().map((page) => view(page, scene.windowOf(page))));
}

function boxesOf(locator: Locator): Promise<Rect[]> {
  return quietly(locator.page(), async () => {
    const elements = await locator.elementHandles();
    const boxes = await Promise.all(elements.slice(0, MOST_TARGETS).map((element) => element.boundingBox()));
    await Promise.all(elements.map((element) => element.dispose()));
    return boxes.flatMap((box) => box ?? []);
  });
}
