import { Electroview } from "electrobun/view";
import { create, element, reveal } from "../../shared/dom.ts";
import type { Schema } from "./schema.ts";

const input = element<HTMLInputElement>("#text");
const log = (line: string) => element("#log").append(create("li", line));

function reply(kind: string, text: string): void {
  log(`${kind}: ${text}`);
  element("#reply").textContent = text;
}

const rpc = Electroview.defineRPC<Schema>({
  maxRequestTime: 30_000,
  handlers: {
    requests: {
      readText() {
        log("Request: readText");
        return input.value;
      },
    },
    messages: { shout: ({ text }) => reply("Message", text) },
  },
});
new Electroview({ rpc });

element("#count").addEventListener("click", () =>
  rpc.request.countWords({ text: input.value }).then(
    (count) => reply("Reply", `${count} words`),
    (error: Error) => reply("Error", error.message),
  ),
);
element("#callBack").addEventListener("click", () => rpc.send.callMeBack());
reveal();
