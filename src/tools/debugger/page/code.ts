import { type Child, h } from "../../../ui/page/dom.ts";

const TOKENS =
  /(\/\/.*)|("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`)|\b(await|async|const|let|function|return|import|export|from|for|of|if|else|new|true|false|try|catch|finally|throw)\b|\b(\d[\d_.]*)\b|(\.?[\w$]+)(?=\()/g;
const KINDS = ["comment", "string", "keyword", "number", "call"];

/** One line of TypeScript, coloured. */
export function code(line: string): HTMLElement {
  const parts: Child[] = [];
  let end = 0;
  for (const match of line.matchAll(TOKENS)) {
    parts.push(
      line.slice(end, match.index),
      match[0].startsWith(".") && h("wbr"),
      h("span", KINDS[match.slice(1).findIndex(Boolean)], match[0]),
    );
    end = match.index + match[0].length;
  }
  return h("code", {}, ...parts, line.slice(end));
}
