import type { Signal } from "@preact/signals";
import type * as v from "valibot";
import { useEnvironment } from "../app/environment.ts";

/** A signal that is remembered across DevTools sessions. */
export function usePreference<Value>(
  key: string,
  schema: v.GenericSchema<unknown, Value>,
  fallback: NoInfer<Value>,
): Signal<Value> {
  return useEnvironment().preferences.get(key, schema, fallback);
}
