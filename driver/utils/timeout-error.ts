/** errors.ts also loads where Playwright is missing, so its `TimeoutError` becomes one of Playwright's only here. */
import { errors } from "playwright-core";
import { TimeoutError as Own } from "./errors.ts";

Object.setPrototypeOf(Own.prototype, errors.TimeoutError.prototype);

/** Playwright's class, of which the error of every wait that runs out of time is an instance. */
export const { TimeoutError } = errors;
/** The error of a wait that has run out of time. */
export type TimeoutError = errors.TimeoutError;
