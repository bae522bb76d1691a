import { spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { within } from "../../core/within.ts";

const KEPT_LOG_CHARACTERS = 8_000;
const LAST_WORDS_MS = 500;
const CLOSE_LIMIT_MS = 10_000;

interface Reply {
  id?: number;
  result?: unknown;
  error?: { message: string };
}

export interface PipedBrowser {
  send<Result>(method: string, params?: object, sessionId?: string): Promise<Result>;
  /** Resolves when the browser has quit. */
  exited: Promise<void>;
  close(): Promise<void>;
}

/**
 * Starts a browser with a DevTools protocol pipe and nothing else attached. This is for a person to use:
 * Playwright would dismiss its dialogs, divert its downloads and turn off its back/forward cache.
 */
export function startPipedBrowser(executable: string, args: string[]): PipedBrowser {
  const child = spawn(executable, ["--remote-debugging-pipe", ...args], {
    stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"],
  });
  const [, , errors, requests, replies] = child.stdio as [null, null, Readable, Writable, Readable];
  const pending = new Map<number | undefined, (reply: Reply) => void>();
  let lastId = 0;
  let unread = "";
  let log = "";

  errors.setEncoding("utf8").on("data", (text: string) => {
    log = (log + text).slice(0, KEPT_LOG_CHARACTERS);
  });
  replies.setEncoding("utf8").on("data", (text: string) => {
    const messages = (unread + text).split("\0");
    unread = messages.pop() ?? "";
    for (const message of messages) {
      const reply: Reply = JSON.parse(message);
      pending.get(reply.id)?.(reply);
      pending.delete(reply.id);
    }
  });
  // A broken pipe means that the browser quit, which `exited` reports.
  for (const pipe of [requests, replies]) pipe.on("error", () => undefined);
  const exited = new Promise<void>((resolve) => {
    // Its last words can arrive after its exit, and a helper process can keep the streams open for good.
    child.once("exit", () => setTimeout(resolve, LAST_WORDS_MS)).once("close", () => resolve());
    child.once("error", ({ message }) => {
      log += message;
      resolve();
    });
  });

  const send: PipedBrowser["send"] = <Result>(method: string, params = {}, sessionId?: string) =>
    new Promise<Result>((resolve, reject) => {
      const id = ++lastId;
      pending.set(id, ({ result, error }) =>
        error ? reject(new Error(error.message)) : resolve(result as Result),
      );
      void exited.then(() => reject(new Error(`The browser quit.\n${log.trim()}`)));
      requests.write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    });

  return {
    send,
    exited,
    async close() {
      send("Browser.close").catch(() => undefined);
      await within(CLOSE_LIMIT_MS, "", exited).catch(() => child.kill("SIGKILL"));
      await exited;
    },
  };
}
