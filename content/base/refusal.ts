/** A request that cannot be met, with a message for the user. Not an Error, whose stack would run page hooks. */
export class Refusal {
  readonly #message: string;

  constructor(message: string) {
    this.#message = message;
  }

  /** Reads no property of `thrown`, which could be the page's. */
  static messageOf(thrown: unknown): string | undefined {
    return typeof thrown === "object" && thrown !== null && #message in thrown ? thrown.#message : undefined;
  }
}
