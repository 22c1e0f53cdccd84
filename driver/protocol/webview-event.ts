/** The detail of a webview's event: JSON, or else a text such as a URL. */
export function parseDetail(detail: string): unknown {
  try {
    return JSON.parse(detail);
  } catch {
    return detail;
  }
}

/** The same as an object, in which a bare text is the URL. */
export function fieldsOf(detail: string): { url?: string; allowed?: boolean } {
  const data = parseDetail(detail);
  return typeof data === "object" && data ? data : { url: detail };
}
