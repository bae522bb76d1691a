import { spawn } from "node:child_process";
import { EventEmitter } from "node:events";
import type { Readable, Writable } from "node:stream";
import type { Unsubscribe } from "../../core/host.ts";
import { within } from "../../core/within.ts";
import type { TabSession } from "./tab.ts";

export const START_LIMIT_MS = 60_000;
export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const KEPT_LOG_CHARACTERS = 8_000;
const LAST_WORDS_MS = 500;
const CLOSE_LIMIT_MS = 10_000;

/** A reply, or else an event. */
interface Message {
  id?: number;
  result?: unknown;
  error?: { message: string };
  method?: string;
  params?: unknown;
  sessionId?: string;
}

interface Command {
  sessionId: string | undefined;
  resolve(result: never): void;
  reject(failure: Error): void;
}

export class BrowserQuit extends Error {
  /** What it printed, which says why it did not start. */
  readonly log: string;

  constructor(log: string) {
    super("The browser quit.");
    this.log = log.trim();
  }
}

export interface PipedBrowser {
  send<Result>(method: string, params?: object, sessionId?: string): Promise<Result>;
  on<Params>(event: string, listener: (params: Params) => void, sessionId?: string): Unsubscribe;
  /** Resolves when the browser has quit. */
  exited: Promise<void>;
  close(): Promise<void>;
}

function readMessages(replies: Readable, receive: (message: Message) => void): void {
  let unread = "";
  replies.setEncoding("utf8").on("data", (text: string) => {
    // Only the new text is searched, since one message can be a whole script.
    const parts = text.split("\0");
    parts[0] = unread + parts[0];
    unread = parts.pop() ?? "";
    for (const part of parts) receive(JSON.parse(part));
  });
}

/** Starts a browser with a DevTools protocol pipe and nothing else attached, so that it behaves as it does for a person. */
export function startPipedBrowser(executable: string, args: string[]): PipedBrowser {
  const child = spawn(executable, ["--remote-debugging-pipe", ...args], {
    stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"],
  });
  const [, , errors, requests, replies] = child.stdio as [null, null, Readable, Writable, Readable];
  const pending = new Map<number | undefined, Command>();
  const events = new EventEmitter().setMaxListeners(0);
  let lastId = 0;
  let log = "";
  let quit: Error | undefined;

  const failPending = (failure: Error, isMeant: (command: Command) => boolean): void => {
    for (const [id, command] of pending) if (isMeant(command) && pending.delete(id)) command.reject(failure);
  };
  const on: PipedBrowser["on"] = (event, listener, sessionId) => {
    events.on(`${sessionId} ${event}`, listener);
    return () => void events.off(`${sessionId} ${event}`, listener);
  };

  errors.setEncoding("utf8").on("data", (text: string) => {
    log = (log + text).slice(0, KEPT_LOG_CHARACTERS);
  });
  readMessages(replies, ({ id, result, error, method, params, sessionId }) => {
    if (method) events.emit(`${sessionId} ${method}`, params);
    else if (error) pending.get(id)?.reject(new Error(error.message));
    else pending.get(id)?.resolve(result as never);
    pending.delete(id);
  });
  on<{ sessionId: string }>("Target.detachedFromTarget", ({ sessionId }) =>
    failPending(new Error("The page was closed."), (command) => command.sessionId === sessionId),
  );
  // A broken pipe means that the browser quit, which `exited` reports.
  for (const pipe of [requests, replies]) pipe.on("error", () => undefined);
  const exited = new Promise<void>((resolve) => {
    // Its last words can arrive after its exit, and a helper process can keep the streams open for good.
    child.once("exit", () => setTimeout(resolve, LAST_WORDS_MS)).once("close", () => resolve());
    child.once("error", ({ message }) => {
      log += message;
      resolve();
    });
  }).then(() => {
    quit = new BrowserQuit(log);
    failPending(quit, () => true);
  });

  const send: PipedBrowser["send"] = (method, params = {}, sessionId?: string) =>
    new Promise((resolve, reject) => {
      if (quit) return reject(quit);
      const id = ++lastId;
      pending.set(id, { sessionId, resolve, reject });
      requests.write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    });

  return {
    send,
    on,
    exited,
    async close() {
      send("Browser.close").catch(() => undefined);
      await within(CLOSE_LIMIT_MS, "", exited).catch(() => child.kill("SIGKILL"));
      await exited;
    },
  };
}

export async function attachTo(browser: PipedBrowser, targetId: string): Promise<TabSession> {
  const { sessionId } = await browser.send<{ sessionId: string }>("Target.attachToTarget", {
    targetId,
    flatten: true,
  });
  return {
    send: (method, params) => browser.send(method, params, sessionId),
    on: (event, listener) => browser.on(event, listener, sessionId),
    detach: () => browser.send("Target.detachFromTarget", { sessionId }),
  };
}
