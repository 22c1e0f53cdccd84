/** GPU surfaces: puts the parts together, and holds scenes still. */

import type { Agent } from "../core/agent.ts";
import type { Parts } from "../sdk/adapter.ts";
import { SceneClock, seedRandom } from "./clock.ts";
import { Dawn } from "./dawn.ts";
import { Film } from "./film.ts";
import { serveGpuInput } from "./input.ts";
import { shimSymbols } from "./shims.ts";
import { surfaceSymbols } from "./surfaces.ts";
import { Views } from "./views.ts";

const FRAME_MS = 1000 / 60;

export function serveGpu(agent: Agent, parts: Parts): void {
  const { seam, channel } = agent;
  const clock = new SceneClock();
  let path: string | undefined;
  let opened: Dawn | undefined;
  let holdAtFrame: number | undefined;
  /** The frame that the clock is at, for as long as it goes by frames. */
  let clockFrame: number | undefined;

  seam.onDawn = (library, error) => {
    if (path) return;
    channel.report("dawnOpened", library, error);
    if (error) return;
    path = library;
    holdAtFrame = channel.ask("dawnLoaded");
    if (!holdAtFrame) return;
    clockFrame = 0;
    clock.stopAt(0);
    seedRandom();
  };
  const dawn = () => (opened ??= new Dawn(seam, path ?? seam.refuse("WGPU without a Dawn library")));
  const onFrame = ({ frames }: Film) => {
    if (clockFrame === undefined || frames <= clockFrame || frames >= (holdAtFrame as number)) return;
    clockFrame = frames;
    clock.stopAt(frames * FRAME_MS);
  };

  const views = new Views(agent, parts, () => (path || seam.native ? new Film(holdAtFrame) : undefined));
  seam.serve(surfaceSymbols(seam, dawn, (handle) => views.open.byHandle(handle)?.film, onFrame));
  if (!seam.native) seam.serve(shimSymbols(dawn));
  serveGpuInput(agent, parts, views);

  const filmOf = (id: number) => views.open.require(id).film;
  channel.handle({
    viewSurface: (id, known, patient) => filmOf(id).view(known, patient),
    countFrames: (id, more) => filmOf(id).count(more),
    holdSurface(id, { time }) {
      const film = filmOf(id);
      if (time !== undefined) {
        clockFrame = undefined;
        clock.stopAt(time);
      }
      return film.hold();
    },
    resumeSurface(id) {
      filmOf(id).resume();
      clockFrame = undefined;
      clock.run();
    },
  });
}
