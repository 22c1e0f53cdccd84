/** The automated tests run with no script. These are those that fail for a known bug. */
import { automatedDespite, type Bug } from "../support/bugs.ts";
import { isV2 } from "../support/kitchen.ts";

const NO_ZOOM: Bug = { what: "CEF does not zoom a page.", versions: ["2.0.1"], on: ["cef", "chromium"] };

if (isV2) {
  automatedDespite("Window page zoom API", NO_ZOOM, /Expected 0\.25 < 0\.02/);
  automatedDespite("BrowserView page zoom API", NO_ZOOM, /Expected 0\.1\d* < 0\.02/);
}
