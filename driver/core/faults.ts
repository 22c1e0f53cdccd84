/** The kinds of fault that a passing test may have. Each is a note, unless the launch option `failOn` names it. */
import { type Check, eachOf, oneOf } from "../utils/checks.ts";

export const FAULT_KINDS = [
  "page-error",
  "unresponsive-page",
  "missing-file",
  "unreachable-input",
  "blank-baseline",
  "kinder-than-real",
  "stray-server",
  "handler-error",
  "content-policy",
  "unanswered-page-dialog",
  "hidden-window",
] as const;

export type FaultKind = (typeof FAULT_KINDS)[number];
export type FailOn = "all" | FaultKind[];

/** Something that went wrong in a run. */
export interface Fault {
  /** "error" is what always fails a test, such as a crash. */
  kind: FaultKind | "error";
  message: string;
  /** Whether it is an error or a note in this run. */
  fails: boolean;
}

/** A fault that fails a test. */
export type FaultError = Error & Pick<Fault, "kind">;

const [kinds, areKinds] = eachOf(oneOf(...FAULT_KINDS));
export const failOnCheck: Check = [`"all" or ${kinds}`, (value) => value === "all" || areKinds(value)];
