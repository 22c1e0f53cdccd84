import { drawFailure } from "./failure.ts";
import { drawHeader } from "./header.ts";
import { drawNative } from "./native.ts";
import { drawPrompt } from "./prompt.ts";
import { drawRecording } from "./recording.ts";
import { drawStage } from "./stage.ts";
import { drawSteps } from "./steps.ts";
import { drawTimeline } from "./timeline.ts";

drawHeader();
drawSteps();
drawRecording();
drawStage();
drawFailure();
drawNative();
drawTimeline();
drawPrompt();
