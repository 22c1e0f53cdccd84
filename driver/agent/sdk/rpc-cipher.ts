/** The AES-GCM envelope of Electrobun's RPC socket. */
import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";

export function seal(key: Buffer, text: string): string {
  const iv = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", key, iv);
  const encryptedData = Buffer.concat([cipher.update(text), cipher.final()]).toString("base64");
  return JSON.stringify({ encryptedData, iv: iv.toString("base64"), tag: cipher.getAuthTag().toString("base64") });
}

/** Returns nothing for an envelope that `key` did not seal. */
export function unseal(key: Buffer | undefined, envelope: unknown): string | undefined {
  try {
    const { encryptedData, iv, tag } = JSON.parse(String(envelope));
    const decipher = createDecipheriv("aes-256-gcm", key as Buffer, Buffer.from(iv, "base64"));
    decipher.setAuthTag(Buffer.from(tag, "base64"));
    return Buffer.concat([decipher.update(encryptedData, "base64"), decipher.final()]).toString();
  } catch {
    return undefined;
  }
}
