import { code } from "../findings/wording.ts";
import type { Problem } from "./protocol.ts";

const FACTORY = "a factory, such as `() => new Store(options)`";

const SENTENCES: Record<Problem["kind"], (subject: string, detail: string) => string> = {
  "expression-threw": (subject, detail) =>
    `${subject} threw ${detail}. It is evaluated in the page's global scope, as in the Console.`,
  collected: (subject) => `${subject} is no longer in the page. Type its constructor or a factory instead.`,
  "not-callable": (subject, detail) => `${subject} is of type ${detail}. Type a constructor, or ${FACTORY}.`,
  "no-constructor": (subject) =>
    `${subject} is in use by the page, and has no constructor from which to make a fresh one. Type ${FACTORY}.`,
  "constructor-threw": (subject, detail) =>
    `${subject} threw ${detail} when called with no arguments. If it needs some, type ${FACTORY}.`,
  "not-a-store": (subject) =>
    `What ${subject} makes has neither \`set\` and \`get\` methods, nor \`add\` and \`has\`.`,
  "shared-instance": (subject) =>
    `${subject} gives the same object each time, and the audit writes only to fresh ones. Type ${FACTORY}.`,
  "method-threw": (subject, detail) =>
    `A method of ${subject} threw ${detail}. The audit needs a store that takes objects as keys.`,
  forgetful: (subject) =>
    `${subject} does not find an entry that was just added, so there is nothing to measure.`,
};

export function explainProblem({ kind, detail }: Problem, label: string): string {
  return SENTENCES[kind](code(label), code(detail));
}
