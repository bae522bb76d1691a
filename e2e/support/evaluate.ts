import type { Cdp } from "../../core/host.ts";

/** Answers with an expression's value. Unlike `PageLink.evaluate` it awaits, and a failure has the page's stack. */
export async function evaluateIn(
  cdp: Pick<Cdp, "send">,
  expression: string,
  awaitPromise = true,
): Promise<unknown> {
  const params = { expression, awaitPromise, returnByValue: true };
  const { result, exceptionDetails } = await cdp.send("Runtime.evaluate", params);
  if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
  return result.value;
}
