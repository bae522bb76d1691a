import type { Cdp } from "../../core/host.ts";
import type { ReachedWorkers } from "../../core/hunt/target.ts";

interface Attached {
  sessionId: string;
  targetInfo: { url: string };
}

interface Reply {
  id?: number;
  result?: unknown;
  error?: { message: string };
}

/** A page with more has a pool of like ones, or leaks the workers themselves. */
const MOST_WORKERS = 4;

/** The dedicated workers that run now. Their messages are nested in the page's, since Playwright routes no others. */
export async function reachWorkers(page: Cdp): Promise<ReachedWorkers> {
  const attached: Attached[] = [];
  const pending = new Map<number | undefined, (reply: Reply) => void>();
  let isListed = false;
  let lastId = 0;
  const stops = [
    page.on<Attached>("Target.attachedToTarget", (worker) => {
      if (!isListed && attached.length < MOST_WORKERS) attached.push(worker);
      else page.send("Target.detachFromTarget", { sessionId: worker.sessionId }).catch(() => undefined);
    }),
    page.on<{ message: string }>("Target.receivedMessageFromTarget", ({ message }) => {
      const reply: Reply = JSON.parse(message);
      pending.get(reply.id)?.(reply);
      pending.delete(reply.id);
    }),
  ];
  const senderTo =
    (sessionId: string): Cdp["send"] =>
    (method, params) =>
      new Promise((resolve, reject) => {
        const id = ++lastId;
        pending.set(id, ({ result, error }) =>
          error ? reject(new Error(error.message)) : resolve(result as never),
        );
        const message = JSON.stringify({ id, method, params });
        page.send("Target.sendMessageToTarget", { sessionId, message }).catch(reject);
      });
  const setAutoAttach = (autoAttach: boolean): Promise<unknown> =>
    page
      .send("Target.setAutoAttach", {
        autoAttach,
        waitForDebuggerOnStart: false,
        ...(autoAttach && { filter: [{ type: "worker" }] }),
      })
      .catch(() => undefined);

  await setAutoAttach(true);
  isListed = true;
  return {
    workers: attached.map(({ sessionId, targetInfo: { url } }) => ({ url, send: senderTo(sessionId) })),
    async release() {
      for (const stop of stops) stop();
      await setAutoAttach(false);
    },
  };
}
