import type { RPCSchema } from "electrobun/view";

export type Schema = {
  bun: RPCSchema<{
    requests: { countWords: { params: { text: string }; response: number } };
    messages: { callMeBack: undefined };
  }>;
  webview: RPCSchema<{
    requests: { readText: { params: undefined; response: string } };
    messages: { shout: { text: string } };
  }>;
};
