/** The build bundles this file, so that users do not install the SDK's HTTP servers. */
export { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
export { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
export type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
export { z } from "zod";
