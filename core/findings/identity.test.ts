import { expect, test } from "vitest";
import { isMeantBy } from "./identity.ts";

const at = (line: number) => ({ url: "https://example.com/cart.js?v=2", line, column: 3 });
const finding = {
  id: "intervals|poll|cart.js:4",
  kind: "intervals",
  name: "poll",
  formerNames: ["n", "a|b"],
  createdAt: at(4),
  grownAt: at(9),
  creationStack: [],
  growthStack: [],
  subject: { resource: 1 },
  holds: [
    { kind: "directive-leftover", name: "x-row", summary: "", createdAt: at(1) },
    {
      kind: "directive-leftover",
      name: "people",
      summary: "",
      createdAt: { url: "/people/index.vue", line: 1 },
    },
    { name: "n", summary: "`n` grows. Added at people/page.js:2." },
    { name: "n", summary: "`n` grows. Added at log.js:2." },
    { name: "rows", summary: "`rows` grows. Added at log.js:3." },
  ],
};

test.each([
  "poll",
  "n",
  finding.id,
  "growing-callbacks|n|",
  "growing-callbacks|n|cart.js:9",
  "intervals|a|b|",
  "x-row",
  "directive-leftover|x-row|cart.js:1",
  "directive-leftover|index|index.vue:1",
  "growing-array|app.n|page.js:2",
  "growing-array|app.n|log.js:2",
  "growing-array|e.poll|cart.js:9",
])("%s means it", (word) => expect(isMeantBy(finding, word)).toBe(true));

test.each([
  "",
  "||",
  "pol",
  "growing-array|n|",
  "growing-array|rows|log.js:3",
  "e.poll",
  "intervals",
  "intervals|poll|cart.js:5",
  "intervals|m|cart.js:4",
  "directive-error|poll|cart.js:4",
])("%s does not", (word) => expect(isMeantBy(finding, word)).toBe(false));
