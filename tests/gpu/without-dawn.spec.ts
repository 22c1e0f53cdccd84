import { deflateRawSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { electrobun } from "electrobun-driver";
import { surfacePicture } from "../../dist/driver/capture/surface-picture.js";
import { layOut } from "../../dist/driver/capture/views.js";
import { dawnVariable } from "../../dist/driver/gpu/dawn.js";
import { keyNamed } from "../../dist/driver/host/keys.js";
import { scratch, writeFiles } from "../support/apps.ts";
import { read } from "../visual/pictures.ts";
import { gpuApp, SOON } from "./support.ts";

test("a Dawn that does not load is a note, and a surface then an error that says how to get one", async () => {
  const folder = scratch();
  writeFiles(folder, { "dawn.so": "not a library" });
  const launch = (file: string) =>
    electrobun.launch({ app: gpuApp(), runtime: "headless", env: { ELECTROBUN_WGPU_PATH: `${folder}/${file}` } });
  await expect(launch("missing.so")).rejects.toThrow(/ELECTROBUN_WGPU_PATH names .*missing.so, which does not exist/);

  await using app = await launch("dawn.so");
  expect(app.notes().join()).toMatch(/could not load .*dawn.so, so it has no WGPU/);
  await expect(app.evaluate(() => void gpu.open())).rejects.toThrow(/cannot serve \w+WGPUView.*ELECTROBUN_WGPU_PATH/);
  expect(await app.surfaces()).toEqual([]);
  await expect(app.surface(SOON)).rejects.toThrow("The app has no GPU surface.");
  await expect(app.surface({ titel: "Scene" })).rejects.toThrow('Did you mean "title"?');
});

test("headless takes the Dawn of an earlier build, if the config bundles one", () => {
  test.skip(process.platform !== "linux", "Other system: the folders are those of Linux");
  const folder = scratch();
  const file = `build/dev-linux-${process.arch}/sample-dev/bin/libwebgpu_dawn.so`;
  writeFiles(folder, { [file]: "" });
  const found = (bundleWGPU: boolean) =>
    dawnVariable({ folder, config: {}, sdk: { arch: process.arch }, platform: { bundleWGPU } }, {});
  expect([found(true), found(false)]).toEqual([{ ELECTROBUN_WGPU_PATH: `${folder}/${file}` }, {}]);
});

for (const [order, alpha, colours] of [
  ["rgba", "opaque", ["#102030", "#000033"]],
  ["bgra", "opaque", ["#302010", "#330000"]],
  ["rgba", "straight", ["#102030", "#00003333"]],
  ["bgra", "premultiplied", ["#302010", "#ff000033"]],
]) {
  test(`a frame in ${order} with ${alpha} alpha is stretched to its view`, async () => {
    const data = deflateRawSync(Buffer.from("102030ff00003333", "hex")).toString("base64");
    const picture = surfacePicture({ width: 2, height: 1, order, data }, { width: 4, height: 3 }, alpha);
    const { at } = await read(await picture.png());
    expect([at(1, 0), at(2, 2)]).toEqual(colours);
  });
}

test("a surface lies below newer webviews, except those of WebKitGTK", () => {
  const frame = { x: 0, y: 0, width: 10, height: 10 };
  const order = (renderer: string) => {
    const webviews = [1, 2].map((id) => ({ id, renderer, frame, masks: [], page: { url: () => `${id}` } }));
    const states = new Map(webviews.map(({ page }) => [page, { ...frame, scale: 1 }]));
    const { views } = layOut({ webviews, states, surfaces: [{ id: 1, above: 1, frame, masks: [] }] }, "2.0.1");
    return views.map(({ layer }) => layer?.id ?? "surface");
  };
  expect([order("cef"), order("webkitgtk")]).toEqual([
    [1, "surface", 2],
    [1, 2, "surface"],
  ]);
});

test("each printable character has a key, and on no system do two keys share a code", () => {
  const printable = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
  const keys = [
    ...new Set([...printable, "Enter", "Escape", "ArrowUp", "F1", "F12", "Shift"].map((name) => keyNamed(name))),
  ];
  for (const system of ["linux", "darwin", "win32"])
    expect(new Set(keys.map(({ codes }) => codes[system])).size, system).toBe(48 + 6);
  expect(keyNamed("?").codes).toEqual({ linux: 61, darwin: 44, win32: 191 });
  expect(() => keyNamed("é")).toThrow('has no key "é"');
});
