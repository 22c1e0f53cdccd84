/**
 * What the driver uses of playwright-core at run time. The build points each import of that package here, because for an
 * `import` Node would scan all of its bundle for exports, which takes half as long again as loading it.
 */
import { createRequire } from "node:module";

const playwright: typeof import("playwright-core") = createRequire(import.meta.url)("playwright-core");

export default playwright;
export const { chromium, errors, webkit } = playwright;
