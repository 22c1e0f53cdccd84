import { Electroview } from "electrobun/view";

const rpc = Electroview.defineRPC({ maxRequestTime: 30_000, handlers: { requests: { title: () => document.title } } });
new Electroview({ rpc });
Object.assign(window, { rpc });
