import type { Tools } from "./tools.ts";

export type Layers = ReturnType<typeof imitateDismissal>;

/** Runs in the page. Closes popovers and dialogs for Escape, and for a click beside them. */
export function imitateDismissal({ view, chainOf, fire, focused }: Tools) {
  /** The innermost is last. Those around the focus are found in shadow roots too. */
  function open(selector: string): HTMLElement[] {
    if (!view.CSS.supports(`selector(${selector})`)) return [];
    const around = chainOf(focused()).filter((element) => element.matches(selector));
    const others = [...view.document.querySelectorAll<HTMLElement>(selector)].filter((each) => !around.includes(each));
    return [...others, ...around.reverse()];
  }
  const popovers = () => open(":popover-open").filter(({ popover }) => popover !== "manual");
  const closedBy = (dialog: Element) =>
    Reflect.get(dialog, "closedBy") ?? (dialog.matches(":modal") ? "closerequest" : "none");

  async function cancel(dialog: HTMLElement): Promise<void> {
    if (await fire(dialog, new view.Event("cancel", { cancelable: true }))) (dialog as HTMLDialogElement).close();
  }

  return {
    async escape(): Promise<void> {
      const [popover, dialog] = [
        popovers().at(-1),
        open("dialog[open]").findLast((each) => each.matches(":modal") || closedBy(each) !== "none"),
      ];
      if (popover) popover.hidePopover();
      else if (dialog && closedBy(dialog) !== "none") await cancel(dialog);
    },

    /** `ends` are where the press began and ended. */
    async click(ends: HTMLElement[], x: number, y: number): Promise<void> {
      const touched = ends
        .flatMap(chainOf)
        .flatMap((each) => [each, Reflect.get(each, "popoverTargetElement"), Reflect.get(each, "commandForElement")]);
      const shown = popovers();
      for (const popover of shown.slice(shown.findLastIndex((each) => touched.includes(each)) + 1).reverse())
        if (popover.matches(":popover-open")) popover.hidePopover();
      const dialog = open("dialog[open]").at(-1);
      if (!dialog || closedBy(dialog) !== "any") return;
      // A press on the backdrop has the dialog as its target.
      const { left, right, top, bottom } = dialog.getBoundingClientRect();
      const beside = x < left || x > right || y < top || y > bottom;
      if (beside && ends.every((end) => end === dialog || !dialog.contains(end))) await cancel(dialog);
    },
  };
}
