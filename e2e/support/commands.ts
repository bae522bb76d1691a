import type { Tab } from "../../cli/browser/tab.ts";

export interface Command {
  method: string;
  params: { expression?: string; objectGroup?: string };
  answer: Record<string, unknown>;
  sentAt: number;
}

/** Shows `observe` each debugger command that a hunt gets an answer to, before the hunt sees that answer. */
export function observeCommands(tab: Tab, observe: (command: Command) => void): Tab {
  return {
    onCrash: (listener) => tab.onCrash(listener),
    async attach() {
      const session = await tab.attach();
      return {
        ...session,
        async send(method, params = {}) {
          const sentAt = performance.now();
          const answer = await session.send(method, params);
          observe({ method, params, answer, sentAt });
          return answer;
        },
      };
    },
  };
}
