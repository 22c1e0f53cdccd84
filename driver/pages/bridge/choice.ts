import { SetupError } from "../../utils/errors.ts";

/** The launch option, or else `ELECTROBUN_CONNECT`, which reaches every command and needs no change to a config. */
export function forcesBridge({ connect }: { connect?: string }): boolean {
  const choice = connect ?? (process.env.ELECTROBUN_CONNECT || "auto");
  if (choice !== "auto" && choice !== "bridge")
    throw new SetupError(`ELECTROBUN_CONNECT is "auto" or "bridge", not "${choice}".`);
  return choice === "bridge";
}
