import { isArray, ownKeys, quote } from "./intrinsics.ts";

/** JSON for the probe's own data. `JSON.stringify` would run a `toJSON` that the page put on a prototype. */
export function toJson(value: unknown): string {
  if (typeof value !== "object" || value === null) return quote(value) ?? "null";
  let body = "";
  if (isArray(value)) {
    for (let index = 0; index < value.length; index++) body += (index ? "," : "") + toJson(value[index]);
    return `[${body}]`;
  }
  const keys = ownKeys(value) as string[];
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string;
    const field = (value as Record<string, unknown>)[key];
    if (field !== undefined) body += `${body && ","}${quote(key)}:${toJson(field)}`;
  }
  return `{${body}}`;
}
