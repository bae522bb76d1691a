import { expect, test, vi } from "vitest";
import { startFirst } from "./start-first.ts";

const start = async (name: string) => {
  if (name === "stub") throw new Error("needs snapd");
  if (name === "confined") throw new Error("[1:FATAL:zygote] No usable sandbox!\n#0 0x55 trace");
  return name;
};

test("installs a browser only once those that are there have failed, and tries none twice", async () => {
  const [warn, never] = [vi.fn(), vi.fn()];
  expect(await startFirst([() => ["stub"], () => ["stub", "downloaded"], never], start, warn)).toBe(
    "downloaded",
  );
  expect(warn.mock.calls).toEqual([["stub did not start: needs snapd"]]);
  expect(never).not.toHaveBeenCalled();
});

test("prefers a later browser to one that is denied its sandbox, but downloads none for that", async () => {
  const [warn, download] = [vi.fn(), vi.fn()];
  expect(await startFirst([() => ["confined", "packaged"]], start, warn)).toBe("packaged");
  expect(warn.mock.calls).toEqual([["confined did not start: [1:FATAL:zygote] No usable sandbox!"]]);
  await expect(startFirst([() => ["confined"], download], start, warn)).rejects.toMatchObject({
    deniedSandbox: "confined",
  });
  expect(download).not.toHaveBeenCalled();
});

test("says what to do where there is none", () =>
  expect(startFirst([() => []], start, vi.fn())).rejects.toThrow(/^No browser.*KEYHOLE_BROWSER/));
