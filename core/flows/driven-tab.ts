import type { Cdp } from "../host.ts";
import { pause } from "../pause.ts";
import { HistoryKeys } from "./history-growth.ts";
import { InputDevices } from "./input-devices.ts";
import { ENABLE_REQUESTS, Requests } from "./requests.ts";
import { World } from "./world.ts";

const LONGEST_SETTLING_MS = 5_000;
const POLL_MS = 50;

interface FrameTree {
  frame: { id: string; loaderId: string };
  childFrames?: FrameTree[];
}

export interface TabFrame {
  id: string;
  /** Changes with each document. */
  loaderId: string;
  /** Its index among its parent's frames, and so on up; empty for the top frame. */
  path: number[];
}

export interface History {
  currentIndex: number;
  entries: { id: number; url: string }[];
}

export interface TabAccess {
  cdp: Cdp;
  /** content/recorder/script.ts, which `core` cannot import. */
  script: string;
  signal?: AbortSignal | undefined;
}

export const LEFT_DOCUMENT = "It loaded a new document, and a hunt must stay in one.";

function flatten({ frame, childFrames = [] }: FrameTree, path: number[]): TabFrame[] {
  return [
    { id: frame.id, loaderId: frame.loaderId, path },
    ...childFrames.flatMap((child, index) => flatten(child, [...path, index])),
  ];
}

/** A tab as recording, replay and the exploring of links see it, over the DevTools protocol alone. */
export class DrivenTab {
  readonly cdp: Cdp;
  readonly input: InputDevices;
  readonly historyKeys = new HistoryKeys();
  readonly requests: Requests;
  readonly #access: TabAccess;
  #worlds = new Map<string, Promise<World>>();
  /** What undoes each emulation, by command. */
  readonly #undos = new Map<string, Record<string, unknown>>();

  /** Drives the tab for the length of `work`, and then leaves it as a person would find it. */
  static async drive<Result>(access: TabAccess, work: (tab: DrivenTab) => Promise<Result>): Promise<Result> {
    const tab = new DrivenTab(access);
    try {
      await tab.emulate(ENABLE_REQUESTS, ["Network.disable", {}]);
      // The focus is in DevTools, and menus close in a page that lacks it.
      const focus = "Emulation.setFocusEmulationEnabled";
      await tab.emulate([focus, { enabled: true }], [focus, { enabled: false }]);
      return await work(tab);
    } finally {
      tab.requests.stop();
      // Not awaited: a page that hangs would never answer.
      tab.input.rest().catch(() => undefined);
      for (const [method, params] of tab.#undos) tab.cdp.send(method, params).catch(() => undefined);
    }
  }

  private constructor(access: TabAccess) {
    this.#access = access;
    this.cdp = access.cdp;
    this.input = new InputDevices(access.cdp);
    this.requests = new Requests(access.cdp);
  }

  async emulate(...[command, undo]: [Command, Command]): Promise<void> {
    this.#undos.set(...undo);
    await this.cdp.send(...command);
  }

  /** The frames in the top frame's process, parents first. */
  async frames(): Promise<[TabFrame, ...TabFrame[]]> {
    const { frameTree } = await this.cdp.send<{ frameTree: FrameTree }>("Page.getFrameTree");
    const frames = flatten(frameTree, []) as [TabFrame, ...TabFrame[]];
    this.#worlds = new Map([...this.#worlds].filter(([key]) => frames.some((frame) => keyOf(frame) === key)));
    return frames;
  }

  worldOf(frame: TabFrame): Promise<World> {
    const world = this.#worlds.get(keyOf(frame)) ?? World.open(this.cdp, frame.id, this.#access.script);
    this.#worlds.set(keyOf(frame), world);
    return world;
  }

  async top(): Promise<World> {
    return this.worldOf((await this.frames())[0]);
  }

  /** Tells the top frame's document from the next. */
  async documentId(): Promise<string> {
    return (await this.frames())[0].loaderId;
  }

  history(): Promise<History> {
    return this.cdp.send("Page.getNavigationHistory");
  }

  async traverseTo(entryId: number, limitMs: number): Promise<void> {
    await this.cdp.send("Page.navigateToHistoryEntry", { entryId });
    const isThere = async (): Promise<boolean> => {
      const { entries, currentIndex } = await this.history();
      // A router that rewrites the entry on arrival gives it a new id.
      return entries[currentIndex]?.id === entryId || entries.every(({ id }) => id !== entryId);
    };
    if (!(await this.poll(limitMs, isThere))) throw new Error("The page did not go back.");
  }

  /** Waits for the page's requests, and for what it renders from them. It has `answerMs` to begin. */
  async settle(answerMs = 0): Promise<void> {
    const world = await this.top();
    let active: string[] = [];
    let patienceMs = answerMs;
    this.requests.takeActive();
    const isSettled = await this.poll(LONGEST_SETTLING_MS, async () => {
      await world.call("untilQuiet", patienceMs);
      patienceMs = 0;
      active = this.requests.takeActive();
      return active.length === 0;
    });
    if (!isSettled) this.requests.ignore(active);
    await this.historyKeys.note(world);
  }

  /** Reads until the answer is truthy; null if time runs out first. */
  async poll<Value>(limitMs: number, read: () => Promise<Value>): Promise<NonNullable<Value> | null> {
    for (const deadline = Date.now() + limitMs; ; ) {
      this.throwIfCancelled();
      const isLastTry = Date.now() >= deadline;
      const value = await read();
      if (value) return value;
      if (isLastTry) return null;
      await pause(POLL_MS);
    }
  }

  throwIfCancelled(): void {
    this.#access.signal?.throwIfAborted();
  }
}

type Command = [method: string, params: Record<string, unknown>];

function keyOf({ id, loaderId }: TabFrame): string {
  return `${id} ${loaderId}`;
}
