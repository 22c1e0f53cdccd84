import { fileURLToPath } from "node:url";

/** The folder of this package's compiled code, with a separator at its end. */
export const OWN_CODE = fileURLToPath(new URL("../..", import.meta.url));

/**
 * The same as a glob. Where the package is linked and not in node_modules, Playwright would compile it as it does a
 * test, and for a CommonJS project into CommonJS.
 */
export const OWN_CODE_GLOB = `**/${OWN_CODE.split(/[\\/]/)
  .slice(1, -1)
  .map((name) => name.replace(/[^\w.-]/g, "?"))
  .join("/")}/**`;
