import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { SetupError } from "../utils/errors.ts";

/** A loopback port that nothing listens on: `wanted`, or any. */
export async function freePort(wanted = 0): Promise<number> {
  const probe = createServer().listen(wanted, "127.0.0.1");
  await once(probe, "listening").catch((error) => {
    throw new SetupError(`Port ${wanted} cannot be used (${error.code}). Leave out "port" to get a free one.`);
  });
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}
