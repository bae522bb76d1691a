import type { requests } from "./background/requests.ts";

type Requests = typeof requests;

interface Message {
  name: keyof Requests;
  args: unknown[];
}

interface Answer {
  result?: unknown;
  error?: string;
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

export function isOwnPage(sender: chrome.runtime.MessageSender | undefined): boolean {
  return sender?.url?.startsWith(chrome.runtime.getURL("")) ?? false;
}

/** Asks the background, which wakes for it. Firefox's DevTools pages lack most extension APIs themselves. */
export async function ask<Name extends keyof Requests>(
  name: Name,
  ...args: Parameters<Requests[Name]>
): Promise<Awaited<ReturnType<Requests[Name]>>> {
  const send = (): Promise<Answer> => chrome.runtime.sendMessage({ name, args } satisfies Message);
  // A service worker that is stopping drops the message; the next one starts it again.
  const { result, error } = await send().catch(send);
  if (error !== undefined) throw new Error(error);
  return result as Awaited<ReturnType<Requests[Name]>>;
}

export function answerRequests(handlers: Requests): void {
  chrome.runtime.onMessage.addListener(
    ({ name, args }: Message, sender, respond: (answer: Answer) => void) => {
      if (!isOwnPage(sender) || !Object.hasOwn(handlers, name)) return false;
      (handlers[name] as (...args: unknown[]) => Promise<unknown>)(...args).then(
        (result) => respond({ result }),
        (thrown) => respond({ error: messageOf(thrown) }),
      );
      return true;
    },
  );
}
