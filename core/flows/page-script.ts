import type { Selector } from "@puppeteer/replay";

/* What content/recorder/script.ts offers. It runs in a world of its own, which shares only the DOM with the page. */

export interface Point {
  x: number;
  y: number;
}

/** Where to act on an element, or else why not yet. `problem` ends the sentence "The element …". */
export type Aim = { point: Point; matches: number; isSelect: boolean } | { problem: string; hoverAt?: Point };

export interface Link {
  /** Empty for an element that is no anchor. */
  url: string;
  text: string;
  selectors: Selector[];
  visible: boolean;
  /** Its centre lies beside the viewport, as in a drawer that is slid away. */
  isAside: boolean;
  download: boolean;
  opensElsewhere: boolean;
  /** It leads to an element of this page. */
  isAnchor: boolean;
  /** Its markup asks for a confirmation, or for a method other than GET. */
  submits: boolean;
}

export interface Whereabouts {
  url: string;
  title: string;
  width: number;
  height: number;
  loaded: boolean;
}

/** What the user did that is left out of a recording. */
export type Omission = "password" | "file" | "drag";

export interface Recorded {
  /** In Chrome Recorder's format. */
  steps: object[];
  omissions: Omission[];
}

/** `Elements` is a list of elements: an array in the page, and a handle to one outside. */
export interface PageScript<Elements> {
  /** The matches of one part of a selector within `scope`, or within the document. */
  narrow(scope: Elements | null, part: string): Elements;
  aim(elements: Elements, offset: Point | null): Aim;
  /** Focuses a field. Its value is then set, or is still to be typed over the selection. */
  beginChange(elements: Elements, value: string): "set" | "to type" | null;
  /** Clicks without the pointer. */
  activate(elements: Elements): void;
  scroll(elements: Elements | null, to: Point): void;
  /** Null if any of them lacks one of the attributes. */
  count(elements: Elements, attributes: Record<string, string>): number | null;
  /** Waits up to `answerMs` for a first change, and then for the changes to end. */
  untilQuiet(answerMs: number): Promise<void>;
  whereabouts(): Whereabouts;
  links(selector: string | null): Link[];
  /** Records from the first call on, and answers as soon as there is news, or after a moment. */
  takeRecorded(): Promise<Recorded>;
  stopRecording(): Recorded;
}
