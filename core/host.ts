import type { Send } from "./protocol/probe-client.ts";
import type { NativeKind } from "./protocol/wire.ts";
import type { Position, SourceAccess } from "./sources/positions.ts";

/** The DevTools protocol, bound to one frame or worker. */
export interface Cdp {
  // biome-ignore lint/suspicious/noExplicitAny: each command has its own result, which its caller names
  send<Result = any>(method: string, params?: Record<string, unknown>): Promise<Result>;
  /** Listens to one event of a domain that is enabled. */
  on<Params>(event: string, listener: (params: Params) => void): Unsubscribe;
  /** For `Runtime.evaluate`; undefined where the target's default context is the right one. */
  readonly contextId?: number;
}

/** What the user chose for one origin. */
export interface SiteSettings {
  /** Legacy mode: the native constructors to hide. */
  hidden: NativeKind[];
  workers: boolean;
}

/** A frame or worker of the inspected tab. */
export interface PageContext extends SourceAccess {
  /** Stable while the frame or worker lives; the top frame's is "top". */
  id: string;
  type: "top" | "frame" | "worker";
  label: string;
  url: string;
  /** The origin to opt in, as the browser reports it. */
  origin: string;
  tracked: boolean;
  /** It is tracked, but the browser's own setting keeps the extension out. */
  accessWithheld: boolean;
  send: Send;
  /** Evaluates a script there and answers with its JSON value. Promises are not awaited. */
  evaluate(script: string): Promise<unknown>;
  /** Shows a node in Elements, or a function in Sources. */
  reveal(handle: number): Promise<void>;
  /** Forces a full collection where the browser can, and invites one elsewhere. */
  collectGarbage(): Promise<void>;
  /** Attaches the debugger for the length of `work`. Rejects with a readable message on refusal or detach. */
  withDebugger<Result>(work: (cdp: Cdp) => Promise<Result>): Promise<Result>;
}

export type InspectedSite =
  | { state: "blocked"; reason: string }
  | { state: "untracked"; origin: string }
  | { state: "tracked"; origin: string; settings: SiteSettings };

export type Feature = "deepScan" | "forcedGc" | "openSource" | "replay" | "workers";

export type Unsubscribe = () => void;

/** Everything that the panel needs of the browser. */
export interface PanelHost {
  theme(): "light" | "dark";
  onThemeChanged(listener: () => void): Unsubscribe;
  site(): Promise<InspectedSite>;
  /** A frame or worker came, went or navigated, or the tracked sites changed. */
  onSiteChanged(listener: () => void): Unsubscribe;
  contexts(): Promise<PageContext[]>;
  /** Each of these saves the choice and reloads the tab. */
  track(origin: string, settings?: Partial<SiteSettings>): Promise<void>;
  untrack(origin: string): Promise<void>;
  /** Has the browser ask the user for a site that it withholds. Call it straight from a click. */
  requestAccess(origin: string): Promise<void>;
  reload(): Promise<void>;
  openSource(position: Position): Promise<void>;
  /** Why this browser lacks a feature; null where it has it. */
  unavailable(feature: Feature): string | null;
  /** The element selected in Elements, as a handle in the context that has it. */
  selectedElement(): Promise<{ context: PageContext; handle: number } | null>;
  onSelectionChanged(listener: () => void): Unsubscribe;
  /** Chrome's Recorder panel hands over a recording to replay. It is unchecked. */
  onRecordingOffered(listener: (json: unknown) => void): Unsubscribe;
  /** The web page that a report is exported in. */
  reportTemplate(): Promise<string>;
  /** Preferences that outlive DevTools. What is read back is unchecked. */
  readPreference(key: string): Promise<unknown>;
  writePreference(key: string, value: unknown): Promise<void>;
}
