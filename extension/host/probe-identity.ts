import { callExpression, type Send } from "../../core/protocol/probe-client.ts";

/** Addressed to no document, so each probe turns it down in the same few words, signed with its own id. */
const WHO_ARE_YOU = JSON.stringify({ page: "" });

/** An expression for the identity of the probe in a window. */
export function identityExpression(windowExpression = "this"): string {
  return callExpression(WHO_ARE_YOU, windowExpression);
}

/** Text that tells one document from all others. Each browser API numbers frames its own way; this links them. */
export async function identityOf(send: Send): Promise<string> {
  const identity = await send(WHO_ARE_YOU);
  if (typeof identity !== "string")
    throw new Error("Keyhole's probe is not running in this frame. Reload the page.");
  return identity;
}
