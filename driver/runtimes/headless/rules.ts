/** Electrobun's navigation rules: `*` matches anything, `^` blocks, the last match wins, and no match allows. */

function globMatches(glob: string, text: string): boolean {
  const [head = "", ...rest] = glob.toLowerCase().split("*");
  const subject = text.toLowerCase();
  const tail = rest.pop();
  if (tail === undefined) return subject === head;
  if (!subject.startsWith(head)) return false;
  let position = head.length;
  for (const part of rest) {
    const found = subject.indexOf(part, position);
    if (found === -1) return false;
    position = found + part.length;
  }
  return subject.length - tail.length >= position && subject.endsWith(tail);
}

export function rulesAllow(rules: string[], url: string): boolean {
  return !rules.findLast((rule) => globMatches(rule.replace(/^\^/, ""), url))?.startsWith("^");
}

/** Rules that cannot be read are none, as in the native library. */
export function parseRules(json: string): string[] {
  try {
    return JSON.parse(json).filter((rule: unknown) => typeof rule === "string");
  } catch {
    return [];
  }
}
