/** Builds elements. A string is always text, so nothing that an app says can become markup. */

export type Child = Node | string | false | null | undefined;

type Props<Tag extends keyof HTMLElementTagNameMap> = Partial<
  Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">
>;

const ICONS = {
  step: "M2.5 9a5.5 5.5 0 0 1 10.5-2.3M13.5 3v4h-4M8 12.5v.01",
  play: "M4.5 3v10l8.5-5z",
  restart: "M2.8 8a5.2 5.2 0 1 0 1.7-3.8L2.5 6M2.5 2.5V6H6",
  runTo: "M3 3.5v9L9.5 8zM12.5 3.5v9",
  pointer: "m3.5 2.5 3.7 11 1.7-4.6 4.6-1.7z",
  pick: "M8 1.5v3M8 11.5v3M1.5 8h3M11.5 8h3M8 3.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9",
  hover: "m7 7 2.3 7 1.2-3.5L14 9.3zM7 2v2M2 7h2M3.4 3.4l1.4 1.4",
  text: "M3 4.5V3h10v1.5M8 3v10M6 13h4",
  picture: "M2 3h12v10H2zM2 11l3.5-3.5L9 11l2-2 3 3",
  check: "m3 8.5 3.2 3.2L13 4.5",
  cross: "m4 4 8 8M12 4l-8 8",
  theme: "M8 2a6 6 0 1 0 6 6.8A4.8 4.8 0 0 1 8 2",
  fold: "m4 10 4-4 4 4",
  undo: "M5.5 3 2.5 6l3 3M2.5 6h7a3.5 3.5 0 0 1 0 7H7",
  redo: "m10.5 3 3 3-3 3M13.5 6h-7a3.5 3.5 0 0 0 0 7H9",
  copy: "M5.5 5.5h8v8h-8zM10.5 3V2.5h-8v8H3",
};

export type IconName = keyof typeof ICONS;

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  props: Props<Tag> | string = {},
  ...children: Child[]
) {
  const element = document.createElement(tag);
  Object.assign(element, typeof props === "string" ? { className: props } : props);
  return fill(element, ...children);
}

export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.flatMap((child) => child || []));
  return parent;
}

export function byId<Found extends HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function icon(name: IconName): SVGElement {
  const create = (tag: string) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const [svg, path] = [create("svg"), create("path")];
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.ariaHidden = "true";
  path.setAttribute("d", ICONS[name]);
  return fill(svg, path);
}

export function button(props: Props<"button"> | string, onclick: (event: MouseEvent) => unknown, ...children: Child[]) {
  return Object.assign(h("button", props, ...children), { type: "button", onclick });
}

export function iconButton(name: IconName, label: string, onclick: () => unknown, className = "") {
  return button({ className: `plain ${className}`, title: label, ariaLabel: label }, onclick, icon(name));
}

export function picture(name: string, alt: string): HTMLImageElement {
  return h("img", { src: `pictures/${name}`, alt });
}
