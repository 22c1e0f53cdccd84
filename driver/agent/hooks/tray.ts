import type { TrayState } from "../../protocol/shapes.ts";
import { type Agent, Registry } from "../core/agent.ts";
import type { Callback } from "../core/callback.ts";
import { textResult } from "../core/memory.ts";
import type { Real } from "../core/seam.ts";
import { parseMenu } from "./menus.ts";

interface Tray {
  id: number;
  handle: number;
  state: TrayState;
  onPick: Callback;
}

export class Trays {
  readonly #all = new Registry<Tray>("tray");

  constructor(private readonly agent: Agent) {
    agent.seam.serve({
      setTrayTitle: (real, handle: number, title: string) => this.#change(real, handle, { title }),
      setTrayImage: (real, handle: number, image: string) => this.#change(real, handle, { image }),
      setTrayMenu: (real, handle: number, json: string) => this.#change(real, handle, { menu: parseMenu(agent, json) }),
      showTray: (real, handle: number) => this.#change(real, handle, { visible: true }) ?? true,
      hideTray: (real, handle: number) => this.#change(real, handle, { visible: false }),
      removeTray: (real, handle: number) => {
        this.#change(real, handle, { visible: false });
        this.#all.delete(this.#all.byHandle(handle)?.id ?? 0);
      },
      // A tray that is on no screen has no bounds, which is also what the Linux library says.
      getTrayBounds: (real) => (real ? real() : textResult('{"x":0,"y":0,"width":0,"height":0}')),
    });
    agent.channel.handle({ pickTrayItem: (id, token) => this.#all.require(id).onPick.fire(id, token) });
  }

  created(id: number, handle: number, title: string, image: string, onPick: Callback): void {
    const state = { id, title, image, visible: true, menu: [] };
    this.#all.add({ id, handle, state, onPick });
    if (this.agent.settings.realDesktop) {
      onPick.watch((run) => {
        this.agent.channel.report("heard", "tray", "");
        return run();
      });
    }
    this.agent.channel.report("tray", state);
  }

  #change(real: Real, handle: number, change: Partial<TrayState>): unknown {
    const result = real?.();
    const tray = this.#all.byHandle(handle);
    if (tray) this.agent.channel.report("tray", Object.assign(tray.state, change));
    return result;
  }
}
