import { Electroview } from "electrobun/view";

const rpc = Electroview.defineRPC({ maxRequestTime: 60_000, handlers: {} });
new Electroview({ rpc });
Object.assign(window, { rpc });
