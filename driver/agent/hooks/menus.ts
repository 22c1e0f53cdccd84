import type { NativeMenuItem } from "../../protocol/shapes.ts";
import type { Agent } from "../core/agent.ts";
import type { Callback } from "../core/callback.ts";

type ConfiguredItem = Partial<Omit<NativeMenuItem, "type" | "submenu">> & { type?: string; submenu?: ConfiguredItem[] };

/** The SDK keeps an item's `data` to itself and sends `|EB|key|action`. */
const TOKEN = /^\|EB\|([^|]*)\|(.*)$/s;

function asJson(value: unknown): unknown {
  try {
    return JSON.parse(JSON.stringify(value));
  } catch {
    return undefined;
  }
}

export function parseMenu({ handover }: Agent, json: string): NativeMenuItem[] {
  const convert = (item: ConfiguredItem): NativeMenuItem => {
    const token = item.action ?? "";
    const [, key, action = token] = TOKEN.exec(token) ?? [];
    return {
      type: item.type === "divider" || item.type === "separator" ? "separator" : "normal",
      label: item.label ?? "",
      role: item.role,
      action: action || undefined,
      accelerator: item.accelerator,
      tooltip: item.tooltip,
      checked: item.checked === true,
      enabled: item.enabled !== false,
      hidden: item.hidden === true,
      data: key ? asJson(handover.menuData?.(key)) : undefined,
      submenu: item.submenu?.map(convert),
      token,
    };
  };
  return (JSON.parse(json) as ConfiguredItem[]).map(convert);
}

export function serveMenus(agent: Agent): void {
  const onPick: { application?: Callback; context?: Callback } = {};
  agent.seam.serve({
    setApplicationMenu: (real, json: string, callback: Callback) => {
      real?.();
      onPick.application = callback;
      agent.channel.report("applicationMenu", parseMenu(agent, json));
    },
    // Never shown: a real context menu waits for a person.
    showContextMenu: (_real, json: string, callback: Callback) => {
      onPick.context = callback;
      agent.channel.report("contextMenu", parseMenu(agent, json));
    },
  });
  agent.channel.handle({ pickMenuItem: (menu, token) => onPick[menu]?.fire(0, token) });
}
