/** What `convert` asks a playground's document. */
import type { Page } from "playwright-core";
import type { Point, Rect } from "../../../driver/index.ts";

/** An element whose size does not follow its text, so that a mask on it stays the same. */
export interface Box extends Rect {
  css: string;
}

export const holds = ({ x, y, width, height }: Box, point: Point) =>
  point.x >= Math.floor(x) && point.x < x + width && point.y >= Math.floor(y) && point.y < y + height;

/** An element that has a name of its own, or the body, with the text that no named element inside it has. */
export interface Region {
  css: string;
  state?: "hidden" | "shown";
  text: string;
  box: Box;
  lines: { text: string; box: Box }[];
}

export interface Control {
  css: string;
  kind: "button" | "text" | "toggle" | "select" | "slider" | "area";
  /** An input's type. */
  type: string;
  label: string;
  value: string;
  checked: boolean;
  enabled: boolean;
  /** For a button that stays down. */
  pressed?: boolean;
  /** Whether no other element lies over its middle. */
  isOnTop: boolean;
  /** How many webview tags come before it in the document. */
  tagsAbove: number;
  /** For a select or a slider, a value that it does not have now. */
  other?: string;
  /** The same for buttons that differ only in their data, such as presets. */
  family?: string;
  box: Box;
}

export interface Contents {
  regions: Region[];
  controls: Control[];
  /** Those that lead to another page of the same view. */
  links: Control[];
  /** The selectors of the drag regions that can be held at their middle. */
  handles: string[];
  tags: { id?: number; isRemote: boolean; box: Box }[];
  width: number;
  height: number;
}

/** Runs in the page, so all that it uses is inside it. */
function makeTools() {
  const CONTROLS =
    "button, input:not([type=hidden], [type=file], [type=color]), textarea, select, summary, a[href^='#'], [onclick], " +
    "[role=button], [role=tab], [role=menuitem], [role=checkbox], [role=switch], [role=radio]";
  const DRAG = ".electrobun-webkit-app-region-drag";
  const all = (css: string, root: ParentNode = document) => [...root.querySelectorAll<HTMLElement>(css)];
  const tidy = (text: string | null) =>
    (text ?? "")
      .replace(/[\u200b\u00ad]/g, "")
      .replace(/\s+/g, " ")
      .trim();
  const styleOf = (element: Element) => getComputedStyle(element);
  const isRendered = (element: Element) =>
    element.getClientRects().length > 0 && styleOf(element).visibility === "visible";

  function nameOf(element: Element): string | undefined {
    if (element === document.body) return "body";
    const [testId, role] = ["data-testid", "role"].map((name) => element.getAttribute(name));
    const names = [
      // Electrobun and front-end libraries number the ids that they make.
      /^[a-z][\w-]*$/i.test(element.id) && !element.id.startsWith("electrobun-") && `#${element.id}`,
      testId && `[data-testid=${JSON.stringify(testId)}]`,
      /^(status|log|alert)$/.test(role ?? "") && `[role=${role}]`,
    ];
    return names.find((name): name is string => !!name && all(name).length === 1);
  }

  function cssOf(element: Element): string {
    const { localName, parentElement, classList } = element;
    const short = [...[...classList].map((name) => `.${CSS.escape(name)}`), localName];
    const name = nameOf(element) ?? short.find((css) => all(css).length === 1);
    if (name || !parentElement) return name ?? localName;
    const peers = [...parentElement.children].filter((other) => other.localName === localName);
    return `${cssOf(parentElement)} > ${localName}${peers.length > 1 ? `:nth-of-type(${peers.indexOf(element) + 1})` : ""}`;
  }

  function boxOf(element: Element): Box {
    const parent = element.parentElement;
    const isFixed = element.matches(
      "body, html, canvas, video, img, input, textarea, iframe, electrobun-webview, electrobun-wgpu, electrobun-ui",
    );
    if (parent && !isFixed) {
      const { display, flexDirection, alignItems } = styleOf(parent);
      const stretches = flexDirection.startsWith("column") && /normal|stretch/.test(alignItems);
      const isItem = display.includes("flex") && !stretches && Number(styleOf(element).flexGrow) === 0;
      if (isItem || /^(inline|table|contents)/.test(styleOf(element).display)) return boxOf(parent);
    }
    const { x, y, width, height } = element.getBoundingClientRect();
    return { css: cssOf(element), x, y, width, height };
  }

  function regions(): Region[] {
    const found: Region[] = [];
    let line: Region["lines"][number] | undefined;
    const textOf = (node: Node): string =>
      node instanceof Text
        ? node.data
        : /^(SCRIPT|STYLE|NOSCRIPT)$/.test(node.nodeName)
          ? ""
          : [...node.childNodes].map(textOf).join("");
    const walk = (element: Element, outer?: Region) => {
      const css = nameOf(element);
      const { display, visibility, whiteSpace } = styleOf(element);
      let region = outer as Region;
      if (css) {
        const { width, height } = element.getBoundingClientRect();
        const state =
          display === "none" || visibility !== "visible" ? "hidden" : width * height > 0 ? "shown" : undefined;
        region = { css, state, text: tidy(textOf(element)), box: boxOf(element), lines: [] };
        found.push(region);
      }
      const breaks = css !== undefined || display !== "inline" || element.localName === "br";
      if (breaks) line = undefined;
      if (display === "none" || element.matches("textarea, select")) return;
      for (const node of element.childNodes) {
        if (node instanceof Element) walk(node, region);
        if (!(node instanceof Text)) continue;
        for (const [index, text] of (whiteSpace.startsWith("pre") ? node.data.split("\n") : [node.data]).entries()) {
          if (index > 0 || visibility !== "visible") line = undefined;
          if (!line && visibility === "visible" && text.trim()) {
            line = { text: "", box: boxOf(element) };
            region.lines.push(line);
          }
          if (line) line.text += text;
        }
      }
      if (breaks) line = undefined;
    };
    if (document.body) walk(document.body);
    for (const one of found.flatMap(({ lines }) => lines)) one.text = tidy(one.text);
    return found;
  }

  function kindOf(element: Element): Control["kind"] {
    if (element.matches("select")) return "select";
    if (element.matches("[type=range]")) return "slider";
    if (element.matches("input[type=checkbox], input[type=radio]")) return "toggle";
    if (element.matches("textarea, input:not([type=button], [type=submit], [type=reset], [type=image])")) return "text";
    return element.matches(`${CONTROLS}, a[href]`) || styleOf(element).cursor === "pointer" ? "button" : "area";
  }

  function describe(element: Element): Control {
    const { type = "", value = "", checked = false, max, min, dataset } = element as HTMLInputElement;
    const kind = kindOf(element);
    const data = Object.keys(dataset ?? {}).join();
    const option = all("option:enabled:not(:checked)", element)[0] as HTMLOptionElement | undefined;
    const pressed = element.getAttribute("aria-pressed");
    const isAbove = (tag: Element) => tag.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING;
    const { x, y, width, height } = element.getBoundingClientRect();
    return {
      isOnTop: element.contains(document.elementFromPoint(x + width / 2, y + height / 2)),
      pressed: pressed === null ? undefined : pressed === "true",
      tagsAbove: all("electrobun-webview").filter(isAbove).length,
      ...{ css: cssOf(element), kind, type, value: String(value), checked, box: boxOf(element) },
      label:
        tidy(element.getAttribute("aria-label") ?? element.textContent) || element.getAttribute("title") || element.id,
      enabled: !element.matches(":disabled, [aria-disabled=true], [readonly]"),
      other: kind === "slider" ? [max || "100", min || "0"].find((end) => end !== value) : option?.label,
      family: data && element.parentElement ? `${cssOf(element.parentElement)} ${data}` : undefined,
    };
  }

  function isHandle(region: Element): boolean {
    const { x, y, width, height } = region.getBoundingClientRect();
    const held = document.elementFromPoint(x + width / 2, y + height / 2);
    return held?.closest(`${DRAG}, .electrobun-webkit-app-region-no-drag, electrobun-webview, ${CONTROLS}`) === region;
  }

  let mutations = 0;
  const everything = { subtree: true, childList: true, attributes: true, characterData: true };
  new MutationObserver(() => mutations++).observe(document, everything);

  /** When each timer is due that a person would wait for. A shorter one is within a step, and a longer is a time limit. */
  const timers = new Map<unknown, number>();
  const { setTimeout: set, clearTimeout: clear } = window;
  Object.assign(window, {
    setTimeout(handler: TimerHandler, ms = 0, ...rest: unknown[]) {
      const id = set(handler, ms, ...rest);
      if (ms > 300 && ms <= 3000) timers.set(id, performance.now() + Number(ms));
      return id;
    },
    clearTimeout(id?: number) {
      timers.delete(id);
      clear(id);
    },
  });

  return {
    mutations: () => mutations,
    timeLeft: () => Math.max(0, Math.max(...timers.values()) - performance.now()),
    read: (): Contents => ({
      regions: regions(),
      controls: all(CONTROLS).filter(isRendered).map(describe),
      links: all("a[href]:not([href^='#'], [target], [download])")
        .filter((link) => isRendered(link) && (link as HTMLAnchorElement).host === location.host)
        .map(describe),
      handles: all(DRAG).filter(isHandle).map(cssOf),
      tags: all("electrobun-webview").map((tag) => ({
        id: (tag as { webviewId?: number }).webviewId,
        isRemote: /^https?:\/\/(?!([\w.-]+\.)?localhost\b|127\.)/.test(tag.getAttribute("src") ?? ""),
        box: boxOf(tag),
      })),
      width: innerWidth,
      height: innerHeight,
    }),
    /** These elements, or the controls inside those that have any. */
    controlsOf: (elements: Element[]) =>
      elements
        .flatMap((element) =>
          element.matches(CONTROLS) || !element.querySelector(CONTROLS) ? [element] : all(CONTROLS, element),
        )
        .filter((element) => isRendered(element) && element.localName !== "electrobun-webview")
        .map(describe),
    boxesAt: (points: Point[]) =>
      points.map(({ x, y }) => boxOf(document.elementFromPoint(x, y) ?? document.documentElement)),
  };
}

type Tools = ReturnType<typeof makeTools>;

async function ask<K extends keyof Tools>(page: Page, tool: K, argument?: unknown): Promise<ReturnType<Tools[K]>> {
  const tools = await page.evaluateHandle(`globalThis[Symbol.for("electrobun-driver.convert")] ??= (${makeTools})()`);
  try {
    return (await tools.evaluate(
      (all, [name, given]) => Reflect.get(all as Tools, name as K)(given as never),
      [tool, argument],
    )) as never;
  } finally {
    await tools.dispose();
  }
}

export const readContents = (page: Page) => ask(page, "read");
export const countMutations = (page: Page) => ask(page, "mutations");
/** The milliseconds until the page's short timers have all fired. */
export const timeLeft = (page: Page) => ask(page, "timeLeft");
export const boxesAt = (page: Page, points: Point[]) => ask(page, "boxesAt", points);

/** What a selector names. Of many matches, the first two stand for the rest. */
export async function controlsOf(page: Page, selector: string): Promise<Control[]> {
  const handles = await page.locator(selector).elementHandles();
  return ask(page, "controlsOf", handles.slice(0, 2));
}
