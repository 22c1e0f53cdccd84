/** The text of the input that is made in a page. */
import { INPUT_MARK } from "../../../playwright/bridge-sources.ts";
import { frameMatrix } from "../../../playwright/webkit-boxes.ts";
import { imitateCaret } from "./page/caret.ts";
import { imitateControls } from "./page/controls.ts";
import { imitateDragging } from "./page/dragging.ts";
import { imitateEditing } from "./page/editing.ts";
import { imitateFocus } from "./page/focus.ts";
import { type Makers, serveInput } from "./page/index.ts";
import { imitateKeyboard } from "./page/keyboard.ts";
import { imitateDismissal } from "./page/layers.ts";
import { imitateMouse } from "./page/mouse.ts";
import { imitateScrolling } from "./page/scrolling.ts";
import { imitateStates } from "./page/states.ts";
import { makeTools } from "./page/tools.ts";

const makers: Makers = {
  ...{ frameMatrix, makeTools, imitateStates, imitateFocus, imitateCaret, imitateEditing, imitateControls },
  ...{ imitateDismissal, imitateScrolling, imitateDragging, imitateMouse, imitateKeyboard },
};
const members = Object.entries(makers).map(([name, make]) => `${name}: ${make}`);

/** One of the parts of the script in a page. */
export const INPUT_PART = `(realm) => (${serveInput})(realm, "${INPUT_MARK}", { ${members} })`;
