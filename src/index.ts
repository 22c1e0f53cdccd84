/** `electrobun-driver`. */
export * from "../driver/index.ts";
export * from "./visual/index.ts";
