import { defineTest } from "electrobun-driver/suite";
import { gpu, hasDawn } from "../playgrounds/gpu/main.ts";
import { play } from "./play.ts";

export const gpuTests = [
  defineTest({
    id: "gpu",
    title: "A GPU surface draws in a page and follows the mouse",
    category: "Webviews",
    description: "The main process draws on an <electrobun-wgpu> tag, and a click moves what it draws.",
    interactive: true,
    apiSurface: ["WGPUView", "webgpu", "Screen"],
    playgroundRoute: "gpu/index.html",
    uiSelectors: ["#stage"],
    instructions: ["Rings spread from the middle of the box.", "Click in the box: they spread from there."],
    run(context) {
      if (!hasDawn()) context.skip("There is no Dawn library. Set ELECTROBUN_WGPU_PATH to one.");
      return play(gpu, ["Drawing", "Moved the centre"])(context);
    },
  }),
];
