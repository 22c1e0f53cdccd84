/** The scripts of the agent's Workers. This file lies beside `index.ts`, so the paths also hold in that one's bundle. */
export const RELAY = new URL("./core/relay.js", import.meta.url).href;
export const CORE_THREAD = new URL("./sdk/core-thread.js", import.meta.url).href;
export const BRIDGE_LISTENER = new URL("./bridge/listener.js", import.meta.url).href;
