import type { Page } from "playwright-core";
import type { App } from "../../driver/index.ts";
import { quote } from "../script/literal.ts";
import type { Fact, Facts } from "./facts.ts";
import type { Contents, Control, Region } from "./in-page.ts";
import { covers, isPlain, partSource, wholeSource } from "./wildcards.ts";

export function regionSource(css: string): string {
  const role = /^\[role=(\w+)\]$/.exec(css)?.[1];
  const testId = /^\[data-testid=(".*")\]$/.exec(css)?.[1];
  if (role) return `page.getByRole("${role}")`;
  return testId ? `page.getByTestId(${quote(JSON.parse(testId))})` : `page.locator(${quote(css)})`;
}

export function tagSource(index: number, count: number): string {
  return `page.locator("electrobun-webview")${count > 1 ? `.nth(${index})` : ""}`;
}

function textFact({ css, text, lines, state }: Region): Fact {
  const subject = `await expect(${regionSource(css)})`;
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

export async function pageFacts(app: App, page: Page, { regions, controls, tags }: Contents): Promise<Facts> {
  const facts: Facts = new Map();
  for (const region of regions) facts.set(`text of ${region.css}`, textFact(region));
  for (const { css, state } of regions) {
    const fact = matcherFact(state && { hidden: "toBeHidden", shown: "toBeVisible" }[state], css);
    facts.set(`visibility of ${css}`, { ...fact, css: undefined, has: (entry) => fact.has(entry, regionSource(css)) });
  }
  for (const control of controls) {
    facts.set(`value of ${control.css}`, valueFact(control));
    if (control.kind !== "button") continue;
    facts.set(`use of ${control.css}`, matcherFact(control.enabled ? "toBeEnabled" : "toBeDisabled", control.css));
  }
  const layers = tags.length > 0 ? (await app.layers(page)).layers : [];
  for (const [index, { id }] of tags.entries()) {
    const layer = layers.find((one) => one.id === id);
    if (!layer) continue;
    const { hidden, transparent, passthrough } = layer;
    const url = layer.page.url();
    // A site may be there on one machine and not on the next.
    const state = { hidden, transparent, passthrough, ...(url.startsWith("views://") && { url }) };
    const subject = `await expect(await app.webview(${tagSource(index, tags.length)}))`;
    for (const [name, value] of Object.entries(state)) {
      facts.set(`${name} of tag ${index}`, {
        entries: [typeof value === "string" ? quote(value) : String(value)],
        exact: true,
        isState: true,
        has: (entry) => `${subject}.toHaveWebviewState({ ${name}: ${entry} });`,
      });
    }
  }
  return facts;
}
