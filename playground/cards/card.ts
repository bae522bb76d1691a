/** What the page lends to one step of a card. */
export interface Bench {
  /** Counts the steps of one button, from 1. */
  number: number;
  /** An element that lives as long as the page. */
  stage: HTMLElement;
  /** Has the card count this object until it is collected. */
  watch<T extends object>(object: T): T;
  /** Puts an element on the stage for a moment. Removing it is up to the step. */
  show(element: HTMLElement): Promise<void>;
}

export type Step = (bench: Bench) => void | Promise<void>;

interface Heading {
  id: string;
  title: string;
  /** Backticks mark code. */
  story: string;
}

export interface LeakCard extends Heading {
  /** The line that the twin changes, or adds. */
  fix: { from?: string; to: string };
  /** What the steps watch, in the plural. */
  things: string;
  /** Only a hunt's deep scan can reach the holder. */
  needsHunt?: boolean;
  leaky: Step;
  fixed: Step;
}

/** Something to look at in the panel, which leaks nothing. */
export interface DemoCard extends Heading {
  /** Answers with what to tell the user. */
  demo(bench: Bench): string | Promise<string>;
}

export type Card = LeakCard | DemoCard;

export interface Section {
  id: string;
  title: string;
  introduction: string;
  cards: Card[];
}
