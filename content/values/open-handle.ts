import { Refusal } from "../base/refusal.ts";
import { hasExpired, resolveHandle } from "./handles.ts";

export function stillAlive<T>(value: T | undefined): T {
  if (value === undefined) throw new Refusal("It has been garbage collected.");
  return value;
}

/** The object behind a handle that a client gave. */
export function openHandle(handle: number): object {
  if (hasExpired(handle)) throw new Refusal("Its preview has expired. Select it again.");
  return stillAlive(resolveHandle(handle));
}
