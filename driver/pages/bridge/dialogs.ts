/** Hands Playwright the dialogs of a page that cannot reach Playwright's server by itself. */
import { once } from "node:events";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { dirname, join } from "node:path";
import { json } from "node:stream/consumers";
import type { Context } from "../../core/context.ts";
import type { DialogSpec } from "./page/types.ts";

/** Is in the name of each file that holds an answer. */
export const DIALOG_FILE = "/electrobun-driver-dialog-";
/** A page names the file, so only this form of name is written. */
const ANSWER_FILE = /^\w[\w.-]*\/electrobun-driver-dialog-[\d-]+\.json$/;

async function ask(endpoint: string, spec: DialogSpec): Promise<{ accept?: boolean }> {
  const [response] = await once(
    request(endpoint, { method: "POST", agent: false }).end(JSON.stringify(spec)),
    "response",
  );
  return json(response) as Promise<{ accept?: boolean }>;
}

export class RelayedDialogs {
  readonly #unanswered = new Set<unknown>();

  constructor(private readonly context: Context) {}

  /** Before the page is handed over there is no `endpoint`, and no listener, so a dialog is dismissed. */
  async open(spec: DialogSpec, file: unknown, endpoint: string | undefined): Promise<void> {
    const { installation, journal } = this.context;
    const waits = typeof file === "string" && ANSWER_FILE.test(file) && installation;
    const write = (answer: unknown) => {
      if (!waits) return;
      // These are the files of the launch's private copy.
      const path = join(installation.resources, "app", "views", file);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(`${path}.new`, JSON.stringify(answer));
      renameSync(`${path}.new`, path);
    };
    write(null);
    const answer = endpoint ? await ask(endpoint, spec).catch(() => ({ accept: false })) : {};
    write(answer);
    if (answer.accept && spec.type !== "alert" && (!waits || this.#unanswered.has(file))) {
      journal.fault(
        `The ${spec.type} dialog "${spec.message}" was accepted, but its page had gone on as if it was dismissed. ` +
          "On the bridge a page can wait for an answer only if it may connect to http://127.0.0.1, or to its own views:// host.",
      );
    }
  }

  wentOn(file: unknown): void {
    this.#unanswered.add(file);
  }
}
