/** Runs in the page: selects the next visible match, round the end. `window.find` finds nothing in the pinned browser. */
export function selectMatch(wanted: string, forward: boolean, matchCase: boolean): void {
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const parts: { node: Node; start: number }[] = [];
  let text = "";
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (!node.parentElement?.checkVisibility({ visibilityProperty: true }) || node.parentElement.matches("textarea"))
      continue;
    parts.push({ node, start: text.length });
    text += node.textContent;
  }
  const place = (index: number, isEnd: boolean): [Node, number] => {
    const { node, start } = parts.findLast(
      ({ start }) => start < index || (!isEnd && start === index),
    ) as (typeof parts)[0];
    return [node, index - start];
  };
  const pattern = new RegExp(wanted.replace(/[^\w\s]/g, "\\$&").replace(/\s+/g, "\\s+"), matchCase ? "g" : "gi");
  const matches = (wanted ? [...text.matchAll(pattern)] : []).map(({ 0: match, index }) => {
    const range = new Range();
    range.setStart(...place(index, false));
    range.setEnd(...place(index + match.length, true));
    return range;
  });
  if (!forward) matches.reverse();
  const selection = getSelection() as Selection;
  const current = selection.rangeCount > 0 ? selection.getRangeAt(0) : undefined;
  const isBeyond = (range: Range) =>
    current && range.compareBoundaryPoints(Range.START_TO_START, current) === (forward ? 1 : -1);
  const next = matches.find(isBeyond) ?? matches[0];
  selection.removeAllRanges();
  if (!next) return;
  selection.addRange(next);
  next.startContainer.parentElement?.scrollIntoView({ block: "nearest" });
}
