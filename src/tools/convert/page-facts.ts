import type { Layer } from "../../../driver/index.ts";
import { literal, quote } from "../drive/script/literal.ts";
import type { Fact, Facts } from "./facts.ts";
import type { Control, Region } from "./in-page.ts";
import { regionSource, type Surface } from "./surfaces.ts";
import { covers, isPlain, partSource, wholeSource } from "./wildcards.ts";

function textFact({ css, text, lines, state }: Region, page: string): Fact {
  const subject = `await expect(${regionSource(css, page)})`;
  const says = (line: string) => /[\p{L}\d].*[\p{L}\d]/u.test(line);
  return {
    entries: lines.map((line) => line.text),
    text,
    has(line) {
      if (line === text && isPlain(line)) return `${subject}.toHaveText(${quote(line)});`;
      return says(line) ? `${subject}.toContainText(${partSource(line)});` : undefined;
    },
    lacks(line) {
      if (state === "hidden" || !says(line) || covers(line, text, true)) return undefined;
      return text ? `${subject}.not.toContainText(${partSource(line)});` : `${subject}.toBeEmpty();`;
    },
  };
}

/** A state whose entry is the name of the matcher that holds. */
function matcherFact(matcher: string | undefined, css: string): Fact {
  const has = (entry: string, locator: string) => `await expect(${locator}).${entry}();`;
  return { entries: matcher ? [matcher] : [], exact: true, isState: true, css, has };
}

function valueFact({ css, kind, value, checked }: Control): Fact {
  if (kind === "toggle") return matcherFact(checked ? "toBeChecked" : "not.toBeChecked", css);
  const has = (entry: string, locator: string) => `await expect(${locator}).toHaveValue(${wholeSource(entry)});`;
  return { entries: kind === "button" ? [] : [value], isState: true, css, has };
}

function tagFacts(facts: Facts, source: string, { hidden, transparent, passthrough }: Layer): void {
  for (const [name, value] of Object.entries({ hidden, transparent, passthrough })) {
    facts.set(`${name} of ${source}`, {
      entries: [literal({ [name]: value })],
      exact: true,
      isState: true,
      has: (fields) => `await expect(${source}).toHaveWebviewState(${fields});`,
    });
  }
}

/** A tag ignores what it is told until it has its webview, so a script waits for each new one. */
function tagsFact(surfaces: Surface[]): Fact {
  const tags = new Map(
    surfaces.flatMap(({ layer, source }) => (layer ? [[String(layer.id), { ...layer, source }]] : [])),
  );
  return {
    entries: [...tags.keys()],
    exact: true,
    has(id) {
      const { source, hidden, transparent, passthrough } = tags.get(id) ?? {};
      return `await expect(${source}).toHaveWebviewState(${literal({ hidden, transparent, passthrough })});`;
    },
  };
}

export function pageFacts(surfaces: Surface[]): Facts {
  const facts: Facts = new Map([["tags", tagsFact(surfaces)]]);
  for (const { source, contents, layer } of surfaces) {
    for (const region of contents?.regions ?? []) {
      // A button's label is news only when it changes.
      const isState = contents?.controls.some(({ css }) => css === region.css);
      facts.set(`text of ${region.css} in ${source}`, { ...textFact(region, source), isState });
    }
    if (layer) tagFacts(facts, source, layer);
  }
  const { regions = [], controls = [] } = surfaces[0]?.contents ?? {};
  for (const { css, state } of regions) {
    const fact = matcherFact(state && { hidden: "toBeHidden", shown: "toBeVisible" }[state], css);
    facts.set(`visibility of ${css}`, { ...fact, css: undefined, has: (entry) => fact.has(entry, regionSource(css)) });
  }
  for (const control of controls) {
    facts.set(`value of ${control.css}`, valueFact(control));
    if (control.kind !== "button") continue;
    facts.set(`use of ${control.css}`, matcherFact(control.enabled ? "toBeEnabled" : "toBeDisabled", control.css));
    if (control.pressed === undefined) continue;
    facts.set(`position of ${control.css}`, {
      ...matcherFact(String(control.pressed), control.css),
      has: (entry, locator) => `await expect(${locator}).toHaveAttribute("aria-pressed", "${entry}");`,
    });
  }
  return facts;
}
