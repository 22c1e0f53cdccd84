/** `doctor`'s check of what the driver needs of Playwright beyond its documented API. */
import { type Contract, core, SetupError } from "../../../driver/internal.ts";
import { runner } from "../../playwright/contract.ts";
import type { Findings } from "./findings.ts";

/** No run of `electrobun-driver test` can do without these. */
const NEEDED = ["config", "runner"];

/** With `each`, it probes anew and also lists the parts that hold. */
export async function checkContract(findings: Findings, each: boolean): Promise<void> {
  const untested = core.untested();
  if (untested) findings.note("Playwright", untested);
  for (const contract of [core, runner] as Contract<string>[]) {
    if (each) contract.probe();
    for (const [name, { does }] of Object.entries(contract.parts)) {
      const { holds, why } = contract.outcome(name);
      const loss = `${contract.loss(name)}\nThe probe "${name}" says: ${why}`;
      if (holds === undefined) findings.note("Playwright", `It is not known whether the driver can ${does}. ${why}`);
      else if (holds) each && findings.ok("Playwright", `${name}: can ${does}`);
      else if (NEEDED.includes(name)) await findings.attempt("Playwright", () => Promise.reject(new SetupError(loss)));
      else findings.gap("Playwright", loss);
    }
  }
}
