import { pause } from "../../core/pause.ts";

const TIMEOUT_MS = 60_000;
const POLL_MS = 50;

/** Reads until the answer is truthy. `what` ends the sentence "Timed out waiting for". */
export async function until<Value>(
  what: string,
  read: () => Value | Promise<Value>,
): Promise<NonNullable<Value>> {
  const deadline = Date.now() + TIMEOUT_MS;
  for (;;) {
    const value = await read();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${what}.`);
    await pause(POLL_MS);
  }
}
