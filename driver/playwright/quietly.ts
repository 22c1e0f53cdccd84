import { core } from "./contract.ts";

/** Runs Playwright calls that no report or trace should list. `owner` is any object of Playwright's. */
export function quietly<T>(owner: object, run: () => Promise<T>): Promise<T> {
  const { _wrapApiCall } = owner as { _wrapApiCall(run: () => Promise<T>, options: object): Promise<T> };
  if (!core.holds("quiet")) return run();
  // Playwright puts the name of our function before an error's message, so the error goes around it.
  let failure: { error: unknown } | undefined;
  const caught = () =>
    run().catch((error) => {
      failure = { error };
      return undefined as T;
    });
  return _wrapApiCall.call(owner, caught, { internal: true }).then((result) => {
    if (failure) throw failure.error;
    return result;
  });
}
