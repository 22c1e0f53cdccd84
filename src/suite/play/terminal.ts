/** Lets a worker talk to the person at the command's terminal, which only the command's own process can read. */
import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import type { Cleanup } from "../../../driver/internal.ts";

interface Message {
  text: string;
  question: boolean;
}

/** Serves the terminal on a socket in `folder`, and returns its path. */
export async function serveTerminal(folder: string, cleanup: Cleanup): Promise<string> {
  const path = process.platform === "win32" ? `\\\\.\\pipe\\${basename(folder)}` : join(folder, "terminal");
  const typed: string[] = [];
  let inputEnded = false;
  // The newest question comes first: a dialog interrupts the question for the verdict.
  let questions: { text: string; socket: Socket }[] = [];
  const deliver = () => {
    while (questions.length > 0 && (typed.length > 0 || inputEnded)) {
      if (!process.stdin.isTTY) process.stdout.write(`${typed[0] ?? ""}\n`);
      questions.pop()?.socket.end(JSON.stringify(typed.shift() ?? null));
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
  const server = createServer((socket) => {
    socket.on("error", () => {});
    socket.on("close", () => {
      questions = questions.filter((question) => question.socket !== socket);
    });
    createInterface({ input: socket })
      .on("error", () => {})
      .once("line", (line) => {
        const { text, question }: Message = JSON.parse(line);
        process.stdout.write(`${questions.length > 0 ? "\n" : ""}${text}`);
        if (question) questions.push({ text, socket });
        else socket.end("null");
        deliver();
      });
  });
  await once(server.listen(path), "listening");
  cleanup.add(() => {
    input.close();
    server.close();
  });
  return path;
}

export class Terminal {
  readonly #open = new Set<Socket>();

  constructor(private readonly path: string) {}

  async say(text: string): Promise<void> {
    await this.#send({ text: `${text}\n`, question: false });
  }

  async ask(text: string): Promise<string> {
    const answer = await this.#send({ text, question: true });
    if (answer === null) throw new Error("The input ended before the person had answered.");
    return answer.trim();
  }

  /** Withdraws the questions that are still open. */
  close(): void {
    for (const socket of this.#open) socket.destroy();
  }

  async #send(message: Message): Promise<string | null> {
    const socket = connect(this.path).setEncoding("utf8");
    this.#open.add(socket);
    socket.write(`${JSON.stringify(message)}\n`);
    let reply = "";
    for await (const chunk of socket) reply += chunk;
    this.#open.delete(socket);
    return JSON.parse(reply || "null");
  }
}
