import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { test as base, expect } from "@playwright/test";
import { BIN, userEnv } from "../support/apps.ts";

/** The official client on the command. */
export class Agent {
  readonly client = new Client({ name: "tests", version: "1" });
  readonly transport: StdioClientTransport;
  /** All replies so far. */
  seen = "";

  constructor(cwd: string, args: string[] = []) {
    this.transport = new StdioClientTransport({
      ...{ command: process.execPath, args: [BIN, "mcp", ...args] },
      ...{ cwd, env: userEnv(), stderr: "ignore" },
    });
  }

  async result(name: string, input = {}, isError = false) {
    const result = await this.client.callTool({ name, arguments: input }, undefined, { timeout: 120_000 });
    const [{ text }, image] = result.content;
    this.seen += `${text}\n`;
    if (process.env.SHOW_REPLIES) console.log(`> ${name} ${JSON.stringify(input)}\n${text}\n`);
    expect(Boolean(result.isError), text).toBe(isError);
    return { text, image };
  }

  async call(name: string, input = {}): Promise<string> {
    return (await this.result(name, input)).text;
  }

  async refusal(name: string, input = {}): Promise<string> {
    return (await this.result(name, input, true)).text;
  }

  /** The ref on the latest line that has this text. */
  ref(text: string): string {
    const line = this.seen.split("\n").findLast((line) => line.includes(text) && line.includes("[ref="));
    expect(line, `a line with ${text}`).toBeDefined();
    return /\[ref=(\w+)\]/.exec(line)[1];
  }

  click(text: string): Promise<string> {
    return this.call("click", { ref: this.ref(text) });
  }
}

export const test = base.extend<{ connect(cwd: string, args?: string[]): Promise<Agent> }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
  async connect({}, use) {
    const agents: Agent[] = [];
    const errors: Error[] = [];
    await use(async (cwd, args) => {
      const agent = new Agent(cwd, args);
      agents.push(agent);
      agent.client.onerror = (error) => errors.push(error);
      await agent.client.connect(agent.transport);
      return agent;
    });
    for (const { client } of agents) await client.close();
    expect(errors, "what the client could not read").toEqual([]);
  },
});
