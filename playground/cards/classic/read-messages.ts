import type { LeakCard } from "../card.ts";

interface Message {
  subject: string;
}

const readMessages = new Set<Message>();
const weakReadMessages = new WeakSet<Message>();

function markRead(message: Message): void {
  readMessages.add(message);
}

function markReadWeakly(message: Message): void {
  weakReadMessages.add(message);
}

export const readReceipts: LeakCard = {
  id: "read-messages",
  title: "Read messages",
  story: "A message is read and then deleted from the inbox, but never from `readMessages`.",
  fix: { from: "const readMessages = new Set();", to: "const readMessages = new WeakSet();" },
  things: "messages",
  leaky: ({ watch, number }) => markRead(watch({ subject: `Newsletter ${number}` })),
  fixed: ({ watch, number }) => markReadWeakly(watch({ subject: `Newsletter ${number}` })),
};
