import { HUNT_ONLY, type LeakCard } from "../card.ts";

const LINE_CHARACTERS = 10_000;
const chat = { transcript: "", unsent: "" };

function lineFor(number: number): string {
  return Array.from({ length: LINE_CHARACTERS }, (_, place) => (place + number) % 10).join("");
}

export const transcript: LeakCard = {
  id: "transcript",
  title: "A growing string",
  story: "`transcript` is sent after each message and never emptied. No collection grows.",
  fix: { to: 'chat.transcript = "";' },
  things: "messages",
  needsHunt: HUNT_ONLY,
  leaky({ count, number }) {
    chat.transcript += lineFor(number);
    count(chat.transcript.length / LINE_CHARACTERS);
  },
  fixed({ count, number }) {
    chat.unsent += lineFor(number);
    chat.unsent = "";
    count(chat.unsent.length);
  },
};
