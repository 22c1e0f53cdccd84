/** The requests and responses of the main process's `fetch`, in the shapes that Playwright gives those of a page. */
import { readFileSync } from "node:fs";
import mime from "mime";
import type { FetchParts } from "../protocol/shapes.ts";
import { type Check, checkEach, table, text } from "../utils/checks.ts";

type HeaderTable = Record<string, string>;

export interface FetchRequest {
  url(): string;
  method(): string;
  /** By their names in lower case. */
  headers(): HeaderTable;
  postData(): string | null;
  postDataBuffer(): Buffer | null;
  // biome-ignore lint/suspicious/noExplicitAny: as Playwright's
  postDataJSON(): any;
}

export interface FetchResponse {
  url(): string;
  status(): number;
  ok(): boolean;
  headers(): HeaderTable;
  body(): Promise<Buffer>;
  text(): Promise<string>;
  // biome-ignore lint/suspicious/noExplicitAny: as Playwright's
  json(): Promise<any>;
}

export interface RequestChanges {
  url?: string;
  method?: string;
  headers?: HeaderTable;
  /** What is neither text nor bytes is sent as JSON. */
  postData?: unknown;
}

export interface FulfillOptions {
  /** What `route.fetch` gave. The other fields replace its parts. */
  response?: Pick<FetchResponse, "status" | "headers" | "body">;
  status?: number;
  headers?: HeaderTable;
  contentType?: string;
  body?: string | Uint8Array;
  json?: unknown;
  path?: string;
}

const anything: Check = ["a value", () => true];
const isContent = (value: unknown): value is string | Uint8Array =>
  typeof value === "string" || value instanceof Uint8Array;
const bytesOf = ({ body = "" }: FetchParts) => Buffer.from(body, "base64");
/** Only Set-Cookie comes more than once. Playwright puts each on a line. */
const headersOf = ({ headers = [] }: FetchParts) =>
  Object.fromEntries(
    headers.map(([name]) => [name, headers.flatMap(([other, value]) => (other === name ? value : [])).join("\n")]),
  );

export function requestOf(parts: FetchParts): FetchRequest {
  const postData = () => (parts.body ? bytesOf(parts).toString() : null);
  return {
    url: () => parts.url as string,
    method: () => parts.method as string,
    headers: () => headersOf(parts),
    postData,
    postDataBuffer: () => (parts.body ? bytesOf(parts) : null),
    postDataJSON: () =>
      headersOf(parts)["content-type"]?.includes("application/x-www-form-urlencoded")
        ? Object.fromEntries(new URLSearchParams(postData() ?? ""))
        : JSON.parse(postData() ?? "null"),
  };
}

export function responseOf(parts: FetchParts): FetchResponse {
  const { url = "", status = 0 } = parts;
  return {
    url: () => url,
    status: () => status,
    ok: () => status >= 200 && status < 300,
    headers: () => headersOf(parts),
    body: async () => bytesOf(parts),
    text: async () => bytesOf(parts).toString(),
    json: async () => JSON.parse(bytesOf(parts).toString()),
  };
}

/** Only what is changed. `owner` is the call that takes the changes. */
export function changedParts(owner: string, changes: RequestChanges): FetchParts {
  const url: Check = ["a URL", (value) => URL.canParse(value as string)];
  checkEach(owner, changes, { url, method: text, headers: table, postData: anything });
  const { postData, headers, method } = changes;
  const content = postData === undefined || isContent(postData) ? postData : JSON.stringify(postData);
  return {
    ...(changes.url && { url: changes.url }),
    ...(method && { method }),
    ...(headers && { headers: [...new Headers(headers)] }),
    ...(content !== undefined && { body: Buffer.from(content).toString("base64") }),
  };
}

export async function responseParts(options: FulfillOptions): Promise<FetchParts> {
  checkEach("fulfill", options, {
    response: table,
    status: ["a status from 200 to 599", (value) => Number.isInteger(value) && /^[2-5]\d\d$/.test(String(value))],
    headers: table,
    contentType: text,
    body: ["a string or bytes", isContent],
    json: anything,
    path: text,
  });
  const { response, status = response?.status() ?? 200, body, json, path } = options;
  if ([body, json, path].filter((given) => given !== undefined).length > 1)
    throw new Error('fulfill takes one of "body", "json" and "path".');
  const content =
    json !== undefined ? JSON.stringify(json) : path ? readFileSync(path) : (body ?? (await response?.body()));
  const headers = new Headers();
  for (const [name, lines] of Object.entries(options.headers ?? response?.headers() ?? {}))
    for (const line of String(lines).split("\n")) headers.append(name, line);
  const type = options.contentType ?? (json !== undefined ? "application/json" : path && mime.getType(path));
  if (type) headers.set("content-type", type);
  // These describe the body as it travelled.
  for (const name of ["content-length", "content-encoding"]) headers.delete(name);
  return { status, headers: [...headers], body: Buffer.from(content ?? "").toString("base64") };
}
