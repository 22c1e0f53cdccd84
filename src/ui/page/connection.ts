/** A page's connection to its command. */

import { Peer } from "../../plan/peer.ts";

export function connect<Update>(onClose: () => void): Peer<Update> {
  const socket = new WebSocket(new URL(".", location.href).href.replace(/^http/, "ws"));
  const opened = new Promise((resolve) => (socket.onopen = resolve));
  const peer = new Peer<Update>((message) => void opened.then(() => socket.send(JSON.stringify(message))));
  socket.onmessage = ({ data }) => peer.receive(JSON.parse(data));
  socket.onclose = () => {
    peer.close("The command has stopped.");
    onClose();
  };
  return peer;
}
