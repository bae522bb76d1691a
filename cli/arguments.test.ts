import { expect, test } from "vitest";
import { parseCommand, USAGE, UsageError } from "./arguments.ts";

const parse = (line: string) => parseCommand(line.split(" ").filter(Boolean));

test.each([
  ["", { name: "open", url: undefined }],
  ["localhost:5173", { name: "open", url: "localhost:5173" }],
  ["check --help", { name: "help" }],
  ["--no-sandbox localhost", { name: "open", url: "localhost", sandbox: false }],
  ["check a.html", { action: { links: { maxLinks: 10 } }, sandbox: true, headed: false, allow: undefined }],
  [
    "check a.html --link nav --link .tabs --max-links 3",
    { action: { links: { maxLinks: 3, selector: "nav, .tabs" } } },
  ],
  ["check --scenario flow.json", { target: undefined }],
  ...Object.entries({ 500: 500, "2kb": 2_000, "1.5MB": 1.5e6, "1KiB": 1_024 }).map(([size, allow]) => [
    `check a.html --allow ${size}`,
    { allow },
  ]),
  ["show a.json --markdown", { name: "show", file: "a.json", markdown: true }],
  [
    "check a.html --step=--n --iterations 12 --ignore a --ignore b",
    {
      name: "check",
      target: "a.html",
      action: { step: "--n" },
      iterations: 12,
      ignore: ["a", "b"],
      timeoutSeconds: 30,
    },
  ],
])("reads %j", (line, command) => {
  expect(parse(line)).toMatchObject(command);
});

test.each([
  ["chek a.html", 'Unknown command "chek"'],
  ["--step go()", "Unknown option --step"],
  ["check --step go()", "needs a URL"],
  ["check a.html --step go() --link a", "which --step and --scenario replace"],
  ["check a.html --max-links 0", "--max-links takes a whole number from 1"],
  ...["-1", "1,5KB", "KB", "2 cats"].map((size) => [
    `check a.html --allow=${size.replace(" ", "")}`,
    "--allow takes a size",
  ]),
  ["check a.html b.html --step go()", 'Unexpected argument "b.html"'],
  ["check a.html --step go() --scenario s.mjs", "not both"],
  ["check a.html --step --json out.json", "--step needs a value"],
  ["check a.html --step go() --json", "--json needs a value"],
  ["check a.html --step go() --constructor", "Unknown option --constructor"],
  ...["1", "-3", "2.5", "many", "1e2", "1001"].map((count) => [
    `check a.html --step go() --iterations ${count}`,
    `--iterations takes a whole number from 2 to 1000, not "${count}"`,
  ]),
  ["show", "needs a report file"],
  ["show a.json --markdown=no", "takes no value"],
])("refuses %j", (line, message) => {
  expect(() => parse(line)).toThrow(message);
  expect(() => parse(line)).toThrow(UsageError);
});

test("the help fits a screen of 24 lines and 80 columns", () => {
  const lines = USAGE.split("\n");
  expect(lines.length).toBeLessThan(24);
  expect(lines.filter(({ length }) => length > 80)).toEqual([]);
});
