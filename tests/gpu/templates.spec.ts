/** Two of upstream's templates, unmodified. ELECTROBUN_TEMPLATES names the templates/ folder of Electrobun 2.x. */
import { join } from "node:path";
import { compareImages } from "electrobun-driver";
import { expect, test } from "electrobun-driver/test";
import { onLinuxNative } from "../support/lab.ts";
import { read } from "../visual/pictures.ts";
import { NO_DAWN } from "./support.ts";

const templates = process.env.ELECTROBUN_TEMPLATES ?? "";
test.skip(
  !templates,
  "Needs upstream: set ELECTROBUN_TEMPLATES to the templates folder of a checkout of Electrobun 2.x.",
);
test.skip(!!NO_DAWN, NO_DAWN);
test.slow();

const shot = (surface, name: string) => surface.screenshot({ path: test.info().outputPath(`${name}.png`) });
const alike = async (a: Buffer, b: Buffer) => (await compareImages(a, b)).pass;

test.describe("wgpu", () => {
  test.use({ electrobun: { app: join(templates, "wgpu") } });

  test("its shader is the same at the same time, and follows the time and the mouse", async ({ app }) => {
    // A frame of this shader takes a software renderer seconds.
    app.setDefaultTimeout(120_000);
    test.setTimeout(600_000);
    const surface = await app.surface({ title: "WGPU Shader" });
    const at = (time: number, name: string) => surface.hold({ time }).then(() => shot(surface, name));
    const first = await at(3000, "first");
    const { size, data } = await read(first);
    expect(size).toEqual([640, 640]);
    expect(new Set(data).size, "it has many shades").toBeGreaterThan(100);
    expect(await alike(first, await at(6000, "later"))).toBe(false);
    expect(await alike(first, await at(3000, "again"))).toBe(true);
    await surface.mouse.move(320, 320);
    expect(await alike(first, await shot(surface, "turned"))).toBe(false);
  });
});

test.describe("ui-launcher", () => {
  test.use({ electrobun: { app: join(templates, "ui-launcher") } });

  test("its pill opens a palette, which works out a sum and copies it", async ({ app }) => {
    const surface = await app.surface({ title: "Palette" });
    const pill = await read(await shot(surface, "pill"));
    expect([pill.size, pill.at(0, 0)]).toEqual([[128, 46], onLinuxNative(app) ? "#000000" : "#00000000"]);

    await surface.mouse.click(64, 23);
    await expect.poll(async () => (await surface.state()).frame).toMatchObject({ width: 620, height: 372 });
    // The toolkit takes every system's key codes for those of macOS, except Windows's.
    if (process.platform === "linux") surface.keyboard.useCodesOf("darwin");
    await surface.keyboard.type("6*7");
    await surface.hold();
    const palette = await read(await shot(surface, "palette"));
    expect(palette.size).toEqual([620, 372]);
    expect(palette.at(200, 66), "the result's row is selected").not.toBe(palette.at(300, 200));
    await surface.keyboard.press("Enter");
    await expect.poll(() => app.clipboard.readText()).toBe("42");

    await surface.keyboard.press("Escape");
    await expect.poll(async () => (await surface.state()).frame).toMatchObject({ width: 128, height: 46 });
  });
});
