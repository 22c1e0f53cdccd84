import { type Point, type WGPUView, webgpu } from "electrobun/bun";

const FORMAT = "bgra8unorm";
const UNIFORM_TO_WRITE = 64 | 8;
const SHADER = `
@group(0) @binding(0) var<uniform> scene: vec4f;

@vertex fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
  return vec4f(f32(corner & 1) * 4 - 1, f32(corner & 2) * 2 - 1, 0, 1);
}

@fragment fn shade(@builtin(position) at: vec4f) -> @location(0) vec4f {
  let wave = abs(fract(distance(at.xy, scene.xy) / 48 - scene.z) * 2 - 1);
  return vec4f(mix(vec3f(0.1, 0.1, 0.3), vec3f(0.4, 0.8, 1), wave), 1);
}`;

/** Gives the function that draws one frame: rings that spread from `centre`, one a second. */
export async function prepareRings(view: WGPUView): Promise<(centre: Point, seconds: number) => void> {
  const { context } = webgpu.createContext(view);
  const adapter = await webgpu.navigator.requestAdapter({ compatibleSurface: context });
  const device = await adapter.requestDevice();
  context.configure({ device, format: FORMAT, size: view.frame });
  const module = device.createShaderModule({ code: SHADER });
  const layout = device.createBindGroupLayout({
    entries: [{ binding: 0, visibility: 2, buffer: { type: "uniform" } }],
  });
  const pipeline = device.createRenderPipeline({
    layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
    vertex: { module, entryPoint: "cover" },
    fragment: { module, entryPoint: "shade", targets: [{ format: FORMAT }] },
  });
  const buffer = device.createBuffer({ size: 16, usage: UNIFORM_TO_WRITE });
  const scene = device.createBindGroup({ layout, entries: [{ binding: 0, resource: { buffer } }] });

  return ({ x, y }, seconds) => {
    device.queue.writeBuffer(buffer, 0, Float32Array.of(x, y, seconds, 0));
    const encoder = device.createCommandEncoder();
    const target = { view: context.getCurrentTexture().createView(), loadOp: "clear", storeOp: "store" } as const;
    const pass = encoder.beginRenderPass({ colorAttachments: [target] });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, scene);
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
}
