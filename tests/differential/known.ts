/**
 * The differences that docs/support.md lists, by the first cell of their row. `note` is what `headless` has to say of
 * one. Those without it are what a window manager does, which no app can rely on.
 */
export const KNOWN = [
  { row: "`did-commit-navigation`", note: "did-commit-navigation", what: /^event did-commit-navigation/ },
  { row: "`new-window-open`", note: "new-window-open", what: /^event new-window-open/ },
  { row: "A fetched HTML file", note: "fetches an HTML file", what: /^result: "<!doctype/ },
  { row: "Transparent windows", note: "transparent window", what: /^(?:window frame|page size)/ },
  { row: "A page of `html`", note: "page of html", what: /(?:about:blank|views:\/\/internal\/index.html)$/ },
  { row: "A view's name", note: "in lower case here", what: /views:\/\/capital\//i },
  { row: "Windows", what: /^event (?:move|resize)$/ },
  { row: "Windows", what: /^window frame/, after: "win.hide()" },
];

export function isKnown({ after, what }, notes) {
  return KNOWN.some(
    (known) => known.what.test(what) && notes.includes(known.note ?? "") && after === (known.after ?? after),
  );
}
