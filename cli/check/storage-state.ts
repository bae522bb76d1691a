import type { BrowserContextOptions } from "playwright-core";
import * as v from "valibot";
import { parseJsonFile } from "../../core/json-text.ts";

export type StorageState = Exclude<BrowserContextOptions["storageState"], string | undefined>;

const Saved = v.pipe(
  v.looseObject({
    cookies: v.optional(v.array(v.looseObject({ name: v.string(), value: v.string() }))),
    origins: v.optional(v.array(v.looseObject({ origin: v.string() }))),
  }),
  v.check(({ cookies, origins }) => cookies !== undefined || origins !== undefined),
);

/** Playwright checks the rest. */
export function readStorageState(bytes: Uint8Array): StorageState {
  const json = parseJsonFile(bytes);
  if (v.is(Saved, json)) return json as StorageState;
  throw new Error(
    'It lacks the "cookies" and "origins" that Playwright saves with context.storageState({ path }).',
  );
}
