import browser, { type Runtime } from "webextension-polyfill";
import { messageOf } from "../core/error-message.ts";
import type { requests } from "./background/requests.ts";
import { isOwnPage } from "./own-files.ts";

type Requests = typeof requests;

interface Message {
  name: keyof Requests;
  args: unknown[];
}

interface Answer {
  result?: unknown;
  error?: string;
}

/** Asks the background, which wakes for it. Firefox's DevTools pages lack most extension APIs themselves. */
export async function ask<Name extends keyof Requests>(
  name: Name,
  ...args: Parameters<Requests[Name]>
): Promise<Awaited<ReturnType<Requests[Name]>>> {
  const send = (): Promise<Answer | undefined> =>
    browser.runtime.sendMessage({ name, args } satisfies Message);
  // A service worker that is stopping drops the message; the next one starts it again.
  const answer = (await send().catch(() => undefined)) ?? (await send());
  const { result, error } = answer ?? { error: "Keyhole's background did not answer. Try again." };
  if (error !== undefined) throw new Error(error);
  return result as Awaited<ReturnType<Requests[Name]>>;
}

export function answerRequests(handlers: Requests): void {
  browser.runtime.onMessage.addListener((message: unknown, sender: Runtime.MessageSender) => {
    const { name, args } = message as Message;
    if (!isOwnPage(sender) || !Object.hasOwn(handlers, name)) return undefined;
    return (handlers[name] as (...args: unknown[]) => Promise<unknown>)(...args).then(
      (result): Answer => ({ result }),
      (thrown): Answer => ({ error: messageOf(thrown) }),
    );
  });
}
