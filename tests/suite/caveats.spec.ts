import { expect, test } from "@playwright/test";
import { isCondition, unmetCaveats } from "../../dist/src/suite/catalog/caveats.js";
import { caveatsOf } from "../../dist/src/suite/catalog/lookup.js";

const webkit = { platform: "linux", runtime: "native", renderers: ["native"] };
const needs = (caveat, host = webkit) => unmetCaveats([caveat], host)[0]?.needs;

test("a condition that the host does not meet says what would", () => {
  const expected = {
    "macOS only": "macOS",
    "macOS-only.": "macOS",
    "Only on Windows": "Windows",
    "only available on macOS": "macOS",
    "macOS and Windows only": "macOS or Windows",
    "macOS/Windows only": "macOS or Windows",
    "macOS only: uses the dock": "macOS",
    "Windows only (jump lists)": "Windows",
    "Not supported on Linux": "macOS or Windows",
    "Linux: not supported": "macOS or Windows",
    "requires CEF renderer": "the CEF renderer",
    "Requires the CEF renderer": "the CEF renderer",
    "CEF only": "the CEF renderer",
    "requires WKWebView": "WKWebView on macOS",
  };
  expect(Object.fromEntries(Object.keys(expected).map((caveat) => [caveat, needs(caveat)]))).toEqual(expected);
});

test("a condition that the host meets skips nothing", () => {
  for (const caveat of ["Linux only", "macOS or Linux only", "not on Windows", "requires WebKitGTK"]) {
    expect([isCondition(caveat), needs(caveat)], caveat).toEqual([true, undefined]);
  }
});

test("headless stands in for a renderer setting, but not for a named engine or WGPU", () => {
  const headless = { platform: "linux", runtime: "headless", renderers: ["cef", "native"] };
  expect(needs("requires CEF renderer", headless)).toBeUndefined();
  expect(needs("requires WebKitGTK", headless)).toBe("WebKitGTK on Linux");
  expect(needs("requires WGPU", headless)).toBe("a Dawn library");
  expect(needs("requires WGPU"), "nor has a build without Dawn").toBe("a Dawn library");
  expect(needs("requires WGPU", { ...headless, hasDawn: true })).toBeUndefined();
});

test("prose that mentions a system is no condition", () => {
  const prose = ["The badge shows on macOS only", "Linux draws no menu, so there only a script can pick.", "read-only"];
  expect(prose.filter(isCondition)).toEqual([]);
});

test("the config gives caveats by id, name or category, and a key that names nothing is an error", () => {
  const cube = { id: "cube", title: "A cube", category: "GPU (Interactive)", platformCaveats: ["Linux only"] };
  const tray = { id: "tray", title: "A tray", category: "Desktop", platformCaveats: [] };
  const of = (test, configured) => caveatsOf(test, [cube, tray], configured);
  const configured = { GPU: "requires WGPU", cube: ["slow"], "A tray": "macOS only" };
  expect([of(cube, configured), of(tray, configured)]).toEqual([
    ["Linux only", "requires WGPU", "slow"],
    ["macOS only"],
  ]);
  expect(() => of(tray, { cub: "slow" })).toThrow(/"cub", which is no test's.*nearest: cube/);
});
