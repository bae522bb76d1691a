import { expect, test } from "vitest";
import { findOverflow } from "./overflow.ts";

const VALUES = [
  { path: "slots", growth: 0 },
  { path: "this.data", growth: 0 },
  { path: "SIZE", number: 64 },
  { path: "helper", callee: 1 },
];

/** `@` marks where the stack passes. The array has 64 slots, and `other` is a helper or a timer's callback. */
function overflowOf(source, other = "") {
  const functions = [source.replace("@", ""), other].map((each, ticket) => ({
    source: each,
    ticket,
    values: VALUES,
  }));
  const code = { functions, adders: [{ index: 0, at: source.indexOf("@") }], timers: [] };
  return findOverflow({ code, capacity: 64 }, 0);
}

test.each([
  ["add(x) { this.data[this.length++] @= x; if (this.length > this.data.length) this.data.length *= 2 }"],
  ["x => { if (next === slots.length) slots.length += 64; slots[next++] @= x }"],
  [
    "x => { slots[tail] @= x; tail = (tail + 1) & mask; if (tail === head) helper() }",
    "() => { slots.length <<= 1 }",
  ],
  ["x => { if (next === SIZE) slots = copy(slots, SIZE << 1); slots[next++] @= x }"],
  ["x => { if (next === SIZE) resize(Math.ceil(1.5 * slots.length) + 1); slots[next++] @= x }"],
  [
    "x => { slots[next++] @= x; if (next === SIZE) helper() }",
    "() => { chunks[++last] = Array(SIZE); next = 0 }",
  ],
])("%s enlarges its array", (source, other) => {
  expect(overflowOf(source, other)).toBe("enlarged");
});

test.each([
  ["x => { slots[next++] @= x }"],
  ["add(x) { const id = ++this.lastId; this.data[id] @= x; return id }"],
])("%s never checks its index", (source) => {
  expect(overflowOf(source)).toBe("unchecked");
});

test.each([
  ["x => { slots[next++ % SIZE] @= x }"],
  ["x => { slots[next++] @= x; next &= 63 }"],
  ["x => { slots[next++] @= x; if (next === SIZE) { send(slots); slots = new Array(SIZE); next = 0 } }"],
  ["x => { if (next < slots.length) slots[next++] @= x }"],
  ["x => { slots[next % SIZE] @= x; next = (next + 1) % (SIZE * 2) }"],
  ["x => { slots[next++ & 63] @= x; bytes = slots.length * 8 }"],
  ["(row, index) => { slots[index] @= row }"],
  ["add(x) { this.data[this.count++] @= x }", "() => { send(batch.data); batch.count = 0 }"],
])("%s stays within its slots", (source, other) => {
  expect(overflowOf(source, other)).toBeUndefined();
});
