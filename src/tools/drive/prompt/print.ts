/** Runs wherever the prompt's code does, so it uses nothing from outside: a value as a console shows it. */
export function print(whole: unknown): string {
  const [DEPTH, MOST_ITEMS, WIDTH] = [4, 100, 72];
  const quoted = (text: string) =>
    `'${JSON.stringify(text)
      .slice(1, -1)
      .replace(/\\.|'/g, (found) => ({ '\\"': '"', "'": "\\'" })[found] ?? found)}'`;

  function group(name: string, [open, close]: string, parts: string[], count = parts.length): string {
    const all = count > parts.length ? [...parts, `… ${count - parts.length} more`] : parts;
    const line = all.join(", ");
    const fits = (line.length <= WIDTH || parts.every((part) => part.length < 5)) && !line.includes("\n");
    const inner = fits ? line && ` ${line} ` : `\n${all.join(",\n").replace(/^/gm, "  ")}\n`;
    return `${name && `${name} `}${open}${inner}${close}`;
  }

  /** What has a short form of its own. */
  // biome-ignore lint/suspicious/noExplicitAny: it is any object of any of three worlds
  function brief(value: any, name: string, isTop: boolean): string | undefined {
    if (typeof value === "function") return isTop ? String(value) : `ƒ ${value.name}()`;
    if (typeof value.nodeType === "number" && typeof value.cloneNode === "function") {
      const markup: string | undefined = (value.documentElement ?? value).outerHTML;
      return markup
        ? isTop
          ? markup
          : markup.slice(0, markup.indexOf(">") + 1)
        : `${value.nodeName} ${quoted(value.nodeValue ?? "")}`;
    }
    if (typeof value.mainFrame === "function") return `Page ${value.url()}`;
    if (value instanceof Date) return value.toJSON() ?? "Invalid Date";
    if (value instanceof RegExp || value instanceof Error) return String(value);
    return /^_?(URL|URLSearchParams|Location|Locator)$/.test(name) ? String(value) : undefined;
  }

  function show(given: unknown, above: unknown[]): string {
    if (typeof given === "string") return quoted(given);
    if (typeof given === "bigint") return `${given}n`;
    if (Object(given) !== given) return Object.is(given, -0) ? "-0" : String(given);
    const value = given as Record<string, unknown> & { length?: number; size?: number };
    const name: string = Object.getPrototypeOf(value)?.constructor?.name ?? "Object";
    const short = brief(value, name, above.length === 0);
    if (short !== undefined) return short;
    if (above.includes(value)) return "[Circular]";
    if (above.length >= DEPTH || (above.length > 0 && given === globalThis)) return `[${name}]`;
    const inner = (read: () => unknown) => {
      try {
        return show(read(), [...above, value]);
      } catch {
        return "[It cannot be read]";
      }
    };

    const count = value.length ?? value.size;
    if (typeof count === "number" && Symbol.iterator in value) {
      const parts: string[] = [];
      for (const item of value as Iterable<unknown[]>) {
        if (parts.length === MOST_ITEMS) break;
        parts.push(value instanceof Map ? `${inner(() => item[0])} => ${inner(() => item[1])}` : inner(() => item));
      }
      return group(name === "Array" ? "" : `${name}(${count})`, "length" in value ? "[]" : "{}", parts, count);
    }
    // The fields of a platform's object, such as a DOMRect, are on its prototype.
    const keys = Object.keys(value);
    if (keys.length === 0) for (const key in value) if (inner(() => typeof value[key]) !== "'function'") keys.push(key);
    const field = (key: string) => `${/^[\w$]+$/.test(key) ? key : quoted(key)}: ${inner(() => value[key])}`;
    return group(name === "Object" ? "" : name, "{}", keys.slice(0, MOST_ITEMS).map(field), keys.length);
  }

  return show(whole, []);
}
