import type { Realm, View } from "./types.ts";

/** Runs in the page. Keeps the blank pages that a script opens, each in an iframe that no locator finds. */
export function keepBlanks(realm: Realm): void {
  const { view, tell } = realm;
  // The engine's own, so that the iframe is not followed as one of the page's.
  const { attachShadow } = view.Element.prototype;
  const blanks = new Map<number, { holder: Element; inner: View }>();
  Object.assign(realm.operations, {
    openBlank(number: number) {
      const [holder, frame] = [view.document.createElement("div"), view.document.createElement("iframe")];
      holder.style.cssText = "all: initial; position: fixed; top: 0; left: 0; opacity: 0; pointer-events: none";
      frame.style.cssText = "width: 1280px; height: 720px; border: 0";
      attachShadow.call(holder, { mode: "closed" }).append(frame);
      view.document.documentElement.append(holder);
      const inner = frame.contentWindow as View;
      blanks.set(number, { holder, inner });
      const relay = (text: string) => tell("blank", number, text);
      realm.adopt(inner, () => {}, relay);
    },
    inBlank: (number: number, script: string, inScope: () => void) =>
      realm.runIn(blanks.get(number)?.inner, script, inScope),
    closeBlank(number: number) {
      blanks.get(number)?.holder.remove();
      blanks.delete(number);
    },
  });
}
