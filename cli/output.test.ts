import { expect, test } from "vitest";
import { withoutCommands } from "./output.ts";

test("no line can be a workflow command, however it is indented", () => {
  expect(withoutCommands("::a\n   ::error::b\n\u00a0:::c\nstd::map")).toBe(
    ": :a\n   : :error::b\n\u00a0: ::c\nstd::map",
  );
});
