/** Lets a worker talk to the person at the command's terminal, which only the command's own process can read. */
import { connect, type Socket } from "node:net";
import { createInterface } from "node:readline";
import { type Cleanup, listenIn, type Peer, peerOn } from "../../../driver/internal.ts";

/** Serves the terminal on a socket in `folder`, and returns its path. */
export function serveTerminal(folder: string, cleanup: Cleanup): Promise<string> {
  const typed: string[] = [];
  let inputEnded = false;
  // The newest question comes first: a dialog interrupts the question for the verdict.
  let questions: { text: string; socket: Socket; answer(line: string | null): void }[] = [];
  const deliver = () => {
    while (questions.length > 0 && (typed.length > 0 || inputEnded)) {
      if (!process.stdin.isTTY) process.stdout.write(`${typed[0] ?? ""}\n`);
      questions.pop()?.answer(typed.shift() ?? null);
      process.stdout.write(questions.at(-1)?.text ?? "");
    }
  };
  const input = createInterface({ input: process.stdin, terminal: false });
  input.on("line", (line) => {
    // A stray key must not answer a question that has not been asked.
    if (questions.length > 0 || !process.stdin.isTTY) typed.push(line);
    deliver();
  });
  input.on("close", () => {
    inputEnded = true;
    deliver();
  });
  cleanup.add(() => input.close());
  return listenIn(folder, "terminal", cleanup, (socket) => {
    socket.on("close", () => {
      questions = questions.filter((question) => question.socket !== socket);
    });
    peerOn(socket).onCommand = (name, [text]) =>
      new Promise((answer) => {
        process.stdout.write(`${questions.length > 0 ? "\n" : ""}${text}`);
        if (name === "ask") questions.push({ text: String(text), socket, answer });
        else answer(null);
        deliver();
      });
  });
}

export class Terminal {
  readonly #socket: Socket;
  readonly #peer: Peer;

  constructor(path: string) {
    this.#socket = connect(path);
    this.#peer = peerOn(this.#socket, "The question was withdrawn.");
  }

  async say(text: string): Promise<void> {
    await this.#peer.command("say", [`${text}\n`]).catch(() => {});
  }

  async ask(text: string): Promise<string> {
    const answer = await this.#peer.command("ask", [text]);
    if (typeof answer !== "string") throw new Error("The input ended before the person had answered.");
    return answer.trim();
  }

  /** Withdraws the questions that are still open. */
  close(): void {
    this.#socket.destroy();
  }
}
