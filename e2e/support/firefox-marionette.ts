import { once } from "node:events";
import { connect } from "node:net";

export type Marionette = (command: string, params?: object) => Promise<{ value: unknown }>;

/** A client for Firefox's own automation protocol, the one that reaches DevTools. Packets are `length:JSON`. */
export async function connectMarionette(port: number): Promise<Marionette> {
  const socket = connect(port, "127.0.0.1");
  const pending = new Map<number, (error: { message: string } | null, result: { value: unknown }) => void>();
  let unread = Buffer.alloc(0);
  let lastId = 0;

  socket.on("data", (chunk: Buffer) => {
    unread = Buffer.concat([unread, chunk]);
    for (let colon = unread.indexOf(":"); colon >= 0; colon = unread.indexOf(":")) {
      const end = colon + 1 + Number(unread.subarray(0, colon).toString());
      if (unread.length < end) return;
      const packet = JSON.parse(unread.subarray(colon + 1, end).toString());
      unread = unread.subarray(end);
      if (Array.isArray(packet)) pending.get(packet[1])?.(packet[2], packet[3]);
    }
  });
  await once(socket, "data");
  socket.on("error", () => undefined);
  socket.on("close", () => {
    for (const settle of pending.values()) settle({ message: "Firefox quit." }, { value: null });
  });

  return (command, params = {}) =>
    new Promise((resolve, reject) => {
      pending.set(++lastId, (error, result) => (error ? reject(new Error(error.message)) : resolve(result)));
      const packet = JSON.stringify([0, lastId, command, params]);
      socket.write(`${Buffer.byteLength(packet)}:${packet}`);
    });
}
