/** What recording costs a test. A video that is kept is encoded as well, and one of a passing test is not. */
import { keepWarm } from "electrobun-driver";
import { Cleanup } from "../dist/driver/host/cleanup.js";
import { temporaryFolder } from "../dist/driver/host/files.js";
import { findFfmpeg, NO_FFMPEG } from "../dist/driver/pages/recording/ffmpeg.js";
import { firstClick } from "./support/app.js";
import { race } from "./support/race.js";

export default async function video() {
  if (!findFfmpeg()) {
    console.log(`Video: not run. ${NO_FFMPEG}`);
    return [];
  }
  const cleanup = new Cleanup();
  cleanup.add(keepWarm());
  try {
    const plain = firstClick({ runtime: "headless" });
    const filmed = firstClick({
      runtime: "headless",
      contextOptions: { recordVideo: { dir: temporaryFolder(cleanup) } },
    });
    const peer = "the same without video";
    return [
      {
        work: "launch to first click, being filmed",
        peer,
        target: 1.25,
        ...(await race(filmed, plain, { rounds: 15 })),
      },
      {
        work: "launch, click and close, with the video saved",
        peer,
        target: 3,
        ...(await race(
          () => filmed(),
          () => plain(),
          { rounds: 15 },
        )),
      },
    ];
  } finally {
    await cleanup.run();
  }
}
