/** A Worker that owns the socket, so that the driver's answer can arrive while the app's thread is blocked. */
import { LineReader } from "../../protocol/framing.ts";
import { Mailbox } from "./mailbox.ts";

declare const self: Worker;

self.onmessage = ({ data }: MessageEvent<{ socket: string; memory: SharedArrayBuffer }>) => {
  const mailbox = new Mailbox(data.memory);
  const reader = new LineReader();
  const outbox: Buffer[] = [];
  let socket: Bun.Socket | undefined;

  const flush = (ready = socket) => {
    socket = ready;
    for (let next = outbox[0]; socket && next; next = outbox[0]) {
      const written = Math.max(0, socket.write(next));
      if (written < next.length) return void outbox.splice(0, 1, next.subarray(written));
      outbox.shift();
    }
  };
  // An app that has lost its driver would wait for an answer for ever.
  const end = () => void process.kill(process.pid, "SIGKILL");

  self.onmessage = (event: MessageEvent<string>) => {
    outbox.push(Buffer.from(event.data));
    flush();
  };
  Bun.connect({
    unix: data.socket,
    socket: {
      open: flush,
      drain: flush,
      close: end,
      data(_, chunk) {
        // The reader keeps parts of a chunk, and Bun reuses the chunk's memory.
        for (const line of reader.read(Buffer.from(chunk))) {
          if (line.startsWith('{"call"')) self.postMessage(line);
          else mailbox.put(line);
        }
      },
    },
  }).catch(end);
};
