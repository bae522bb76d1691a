/** What the page lends to one step of a card. */
export interface Bench {
  /** Counts the steps of one button, from 1. */
  number: number;
  /** An element that lives as long as the page. */
  stage: HTMLElement;
  /** Has the card count this object until it is collected. */
  watch<T extends object>(object: T): T;
  /** For what is no object: says how many of this button's things are still kept. */
  count(kept: number): void;
  /** Puts an element on the stage for a moment. Removing it is up to the step. */
  show(element: HTMLElement): Promise<void>;
}

export type Step = (bench: Bench) => void | Promise<void>;

export const HUNT_ONLY = "Only a hunt finds this. Press Hunt, and use this button as the action.";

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
  /** How many steps a press takes, where the usual 30 would be too many. */
  steps?: number;
  /** Says why it never becomes a suspect by itself. */
  needsHunt?: string;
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
