import { expect, test } from "vitest";
import { formatBytes, formatDuration } from "./wording.ts";

test("sizes and durations are rounded to what a person needs", () => {
  expect([-0.2, 225, 999.7, 1_340, 40_072, 999_900, 23e6, 2e12].map(formatBytes).join("; ")).toBe(
    "0 B; 225 B; 1 KB; 1.3 KB; 40 KB; 1 MB; 23 MB; 2,000 GB",
  );
  expect([500, 1_500, 300_000, 7_200_000].map(formatDuration).join("; ")).toBe("500 ms; 1.5 s; 5 min; 2 h");
});
