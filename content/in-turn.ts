import type { Request } from "../core/protocol/page.ts";
import { List } from "./base/containers.ts";
import { isSliceOver } from "./base/slices.ts";

/** Answers requests in order, up to the first that is unfinished or that uses up the slice. */
export function answerInTurn(requests: Request[], answer: (request: Request) => unknown): unknown[] {
  const replies = new List<unknown>();
  for (let index = 0; index < requests.length; index++) {
    const reply = answer(requests[index] as Request);
    replies.push(reply);
    if (reply === null || isSliceOver()) break;
  }
  return replies;
}
