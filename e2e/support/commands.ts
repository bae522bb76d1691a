import type { Page } from "playwright-core";

export interface Command {
  method: string;
  params: { expression?: string; objectGroup?: string };
  answer: Record<string, unknown>;
  sentAt: number;
}

/** Shows `observe` each debugger command that a hunt gets an answer to, before the hunt sees that answer. */
export function observeCommands(page: Page, observe: (command: Command) => void): void {
  const context = page.context();
  const open = context.newCDPSession.bind(context);
  context.newCDPSession = async (target) => {
    const session = await open(target);
    const send = session.send.bind(session);
    session.send = async (method, params) => {
      const sentAt = performance.now();
      const answer = await send(method, params);
      observe({ method, params: params ?? {}, answer, sentAt } as Command);
      return answer;
    };
    return session;
  };
}
