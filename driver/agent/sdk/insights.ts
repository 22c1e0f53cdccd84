/** The installation's id and Insights, from 2.0.7. The agent serves both on either runtime, so no event is ever sent. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Agent } from "../core/agent.ts";
import { coreString } from "./core-strings.ts";

/** What lasts from one launch to the next. */
interface Stored {
  id: string;
  /** The person's choice, which wins over the config's. */
  enabled?: boolean;
  userId?: string;
}

interface Config {
  storagePath: string;
  channel?: string;
  apiUrl?: string;
  enabled?: boolean;
}

const RESERVED = /^electrobun\.app\.(?:open|close|interrupted)$/;

function stored({ storagePath }: Config, change?: Partial<Stored>): Stored {
  // The core's own files are in a format that is its business.
  const file = join(storagePath, "electrobun-driver.json");
  const before: Stored | undefined = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
  if (before && !change) return before;
  const after = { id: crypto.randomUUID().replaceAll("-", ""), ...before, ...change };
  mkdirSync(storagePath, { recursive: true });
  writeFileSync(file, JSON.stringify(after));
  return after;
}

export function serveInsights({ seam, channel }: Agent): void {
  let installation: Config | undefined;
  let insights: Config | undefined;
  const idOf = (config?: Config) => (config ? coreString(stored(config).id) : null);
  const change = (values: Partial<Stored>) => void (insights && stored(insights, values));
  seam.serve({
    installationConfigure: (_real, json: string) => {
      installation = JSON.parse(json);
      return true;
    },
    getInstallationId: () => idOf(installation ?? insights),
    insightsConfigure: (_real, json: string) => {
      insights ??= JSON.parse(json);
      return true;
    },
    insightsGetInstallationId: () => idOf(insights),
    insightsSetEnabled: (_real, enabled: boolean) => change({ enabled }),
    insightsIdentify: (_real, userId: string) => change({ userId: userId || undefined }),
    insightsReset: () => change({ userId: undefined }),
    insightsTrack: (_real, name: string, json: string) => {
      if (!insights || RESERVED.test(name)) return false;
      const { enabled = insights.enabled, userId } = stored(insights);
      if (!enabled) return false;
      channel.report("shell", { kind: "insights", target: name, properties: JSON.parse(json), userId });
      // A dev build accepts events only for a server of the developer's own. They are recorded all the same.
      return insights.channel !== "dev" || Boolean(insights.enabled && insights.apiUrl?.startsWith("http:"));
    },
    insightsFlush: () => {},
    insightsShutdown: () => {},
  });
}
