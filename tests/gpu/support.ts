import { test as base } from "electrobun-driver/test";
import { makeApp } from "../support/apps.ts";
import { read } from "../visual/pictures.ts";

export const NO_DAWN = process.env.ELECTROBUN_WGPU_PATH
  ? ""
  : "Needs upstream: set ELECTROBUN_WGPU_PATH to a Dawn library.";

/** `paint` draws each pixel with its x as red and its y as green, and with the blue and the alpha that `shade` gives. */
const MAIN = `import { BrowserWindow, GpuWindow, WGPU, WGPUView, webgpu } from "electrobun/bun";
const code = \`
  struct Point { @builtin(position) at: vec4f, @location(0) @interpolate(flat) shade: u32 }
  @vertex fn place(@builtin(vertex_index) corner: u32, @builtin(instance_index) shade: u32) -> Point {
    return Point(vec4f(f32(corner & 1) * 4 - 1, f32(corner & 2) * 2 - 1, 0, 1), shade);
  }
  @fragment fn colour(point: Point) -> @location(0) vec4f {
    let alpha = f32(point.shade >> 8) / 255;
    return vec4f(vec3f(floor(point.at.xy), f32(point.shade & 255)) / 255 * alpha, alpha);
  }\`;

async function paint(view, shade, { every, format = "bgra8unorm" } = {}) {
  const { context } = webgpu.createContext(view);
  const device = await (await webgpu.navigator.requestAdapter({ compatibleSurface: context })).requestDevice();
  const { width, height } = view.frame;
  context.configure({ device, format, size: { width, height } });
  const module = device.createShaderModule({ code });
  const pipeline = device.createRenderPipeline({
    layout: "auto",
    vertex: { module, entryPoint: "place" },
    fragment: { module, entryPoint: "colour", targets: [{ format }] },
  });
  let frame = 0;
  const draw = () => {
    const [blue, alpha = 255] = shade(++frame);
    const encoder = device.createCommandEncoder();
    const target = { view: context.getCurrentTexture().createView(), loadOp: "clear", storeOp: "store" };
    const pass = encoder.beginRenderPass({ colorAttachments: [target] });
    pass.setPipeline(pipeline);
    pass.draw(3, 1, 0, (alpha << 8) | (blue & 255));
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
  draw();
  if (every) gpu.timers.push(setInterval(draw, every));
  return { device, draw };
}

// The Linux library of 1.18.1 frees a CEF webview when a GPU view gets the same id. A view that fails uses up an id.
if (WGPU.native.available) try { new WGPUView(); } catch {}

const frame = { x: 50, y: 60, width: 201, height: 151 };
globalThis.gpu = {
  paint,
  timers: [],
  seen: [],
  open: (options) => (gpu.window = new GpuWindow({ title: "Scene", frame, ...options })),
  openPage: () => (gpu.window = new BrowserWindow({ title: "Page", url: "views://main/index.html", frame })),
  view: (id) => WGPUView.getById(id),
  add: (frame) => new WGPUView({ windowId: gpu.window.id, frame, autoResize: false }),
};`;

const PAGE = `<!doctype html><body style="margin: 0; overflow: hidden; background: #ff0000">
  <electrobun-wgpu style="position: absolute; left: 20px; top: 30px; width: 100px; height: 80px; background: none"></electrobun-wgpu>
  <div class="menu" style="position: absolute; left: 30px; top: 40px; width: 10px; height: 10px; background: #008000"></div>`;

let folder: string | undefined;

/** An app with no window, whose main process has the global `gpu`. */
export function gpuApp(): string {
  const runtime = { exitOnLastWindowClosed: false };
  folder ??= makeApp({ "src/bun/index.ts": MAIN, "src/main/index.html": PAGE }, { runtime });
  return folder;
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
  electrobun: ({}, use) => use({ app: gpuApp() }),
});

export const look = async (shot: Promise<Buffer>) => read(await shot);
export const SOON = { timeout: 500 };
