import type { Bench, LeakCard } from "../card.ts";

function openInbox({ watch }: Bench): () => void {
  const inbox = watch({ checks: 0 });
  let timer: ReturnType<typeof setTimeout>;
  function checkMail(): void {
    inbox.checks++;
    timer = setTimeout(checkMail, 1_000);
  }
  checkMail();
  return () => clearTimeout(timer);
}

export const inboxPoll: LeakCard = {
  id: "inbox-poll",
  title: "A timeout loop",
  story: "`checkMail` sets itself again every second, also after its inbox has closed.",
  fix: { to: "clearTimeout(timer);" },
  things: "inboxes",
  leaky: (bench) => void openInbox(bench),
  fixed: (bench) => openInbox(bench)(),
};
