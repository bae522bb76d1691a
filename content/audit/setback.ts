import type { Problem } from "../../core/audit/protocol.ts";
import { MAX_TEXT_CHARACTERS } from "../../core/protocol/wire.ts";

export function clipped(value: unknown): string {
  try {
    return String(value).slice(0, MAX_TEXT_CHARACTERS);
  } catch {
    return "a value that cannot be printed";
  }
}

/** Thrown to end a task with a reason that the driver can put into words. */
export class Setback {
  readonly #problem: Problem;

  constructor(kind: Problem["kind"], detail: unknown = "") {
    this.#problem = { kind, detail: clipped(detail) };
  }

  /** Anything but a Setback came from the store's own methods. */
  static problemOf(thrown: unknown): Problem {
    const isOurs = typeof thrown === "object" && thrown !== null && #problem in thrown;
    return (isOurs ? thrown : new Setback("method-threw", thrown)).#problem;
  }
}
