/** Stands in for every public site, on loopback. */
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The background of each site, which a pixel probe can tell from any playground's. */
export const SITE_COLOR = "#ffcc00";

const pageOf = (host: string) => `<!doctype html>
<title>${host}</title>
<body style="margin: 0; padding: 8px; background: ${SITE_COLOR}; font-family: sans-serif">
<h1 style="margin: 0; line-height: 40px">${host}</h1>
<main style="line-height: 24px; width: 200px">${"<div>One carrot.</div>".repeat(3)}</main>`;

function throwAwayCertificate() {
  const folder = mkdtempSync(join(tmpdir(), "kitchen-sites-"));
  const [key, cert] = [join(folder, "key.pem"), join(folder, "cert.pem")];
  try {
    const request = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost".split(" ");
    execFileSync("openssl", [...request, "-keyout", key, "-out", cert], { stdio: "pipe" });
    return { key: readFileSync(key), cert: readFileSync(cert) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Workers load the config after the set-up below, and so get its port. Until then no name resolves. A variable that
 * starts with PW_ can change without a new build.
 */
export function siteFlags() {
  const port = process.env.PW_KITCHEN_SITES_PORT;
  return {
    "host-resolver-rules": `MAP * ${port ? `127.0.0.1:${port}` : "~NOTFOUND"}, EXCLUDE localhost, EXCLUDE 127.0.0.1`,
    "ignore-certificate-errors": true,
    "no-proxy-server": true,
  };
}

export default async function serveSites() {
  const server = createServer(throwAwayCertificate(), (request, response) => {
    response.writeHead(200, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" });
    response.end(pageOf(new URL(`https://${request.headers.host}`).hostname));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  process.env.PW_KITCHEN_SITES_PORT = String((server.address() as AddressInfo).port);
  return () => server.close().closeAllConnections();
}
