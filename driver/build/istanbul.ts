/** The build bundles this file, so that users do not install Babel. */
export { createInstrumenter } from "istanbul-lib-instrument";
