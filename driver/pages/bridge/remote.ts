/** A page's values in the form of WebKit's protocol. What a page has sent is never passed on as it came. */
import type { Document } from "./documents.ts";
import type { Remote } from "./page/types.ts";

const textOrNone = (value: unknown) => (value === undefined ? undefined : String(value));

export function remoteObject({ id }: Document, remote: Remote) {
  const { type, subtype, className, description, handle, preview } = remote;
  return {
    type: String(type),
    subtype: textOrNone(subtype),
    className: textOrNone(className),
    description: String(description ?? ""),
    ...("value" in remote && { value: remote.value }),
    ...(handle && { objectId: JSON.stringify({ injectedScriptId: id, id: Number(handle) }) }),
    ...(preview && {
      preview: { properties: preview.map(([name, value]) => ({ name: `${name}`, value: `${value}` })) },
    }),
  };
}

export function readObjectId(objectId: string): [documentId: number, handle: number] {
  const { injectedScriptId, id } = JSON.parse(objectId);
  return [injectedScriptId, id];
}
