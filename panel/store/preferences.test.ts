import * as v from "valibot";
import { expect, test } from "vitest";
import { Preferences } from "./preferences.ts";

function storageOf(value) {
  const storage = {
    value,
    readPreference: async () => structuredClone(storage.value),
    writePreference: async (_, written) => {
      storage.value = written;
    },
  };
  return storage;
}

test.for([{ width: "wide" }, "junk", null])(
  "what is stored as %j gives way to the fallback",
  async (stored) => {
    const preferences = await Preferences.load(storageOf(stored));
    expect(preferences.get("width", v.number(), 7).value).toBe(7);
  },
);

test("the panels of two tabs keep each other's changes", async () => {
  const storage = storageOf({});
  const [one, other] = await Promise.all([Preferences.load(storage), Preferences.load(storage)]);
  one.get("width", v.number(), 0).value = 1;
  await expect.poll(() => storage.value).toEqual({ width: 1 });
  other.get("tab", v.string(), "").value = "Leaks";
  await expect.poll(() => storage.value).toEqual({ width: 1, tab: "Leaks" });
});
